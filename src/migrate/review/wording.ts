import type { Attribute, Part, SqlObject } from '../../catalog/model';
import { nameKey, type QualifiedName } from '../../sql/names';
import { show } from '../../syntax/problem';
import type { Changes } from '../changes/model';

export function showPart(part: Part & { readonly name: string }, { comparison }: Changes): string {
  return show(comparison.wording.nameOf(part));
}

export function showColumn(
  owner: Part & QualifiedName,
  column: Attribute,
  { comparison: { wording } }: Changes,
): string {
  return show(`${wording.nameOf(owner)}.${wording.nameOf(column)}`);
}

/** `view "open_task"` */
export function showObject({ address, sql }: SqlObject): string {
  return address
    ? `${address.kind.toLowerCase()} ${show(nameKey(address).replace('\0', '.'))}`
    : `statement ${show(sql)}`;
}

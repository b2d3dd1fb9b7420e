import type { Column, Part, Table } from '../../catalog/model';
import type { Changes } from '../../migrate/changes/model';
import { byName } from '../../migrate/pairs';
import type { Loss } from '../../migrate/step';
import { readSqlType } from '../../schema/types/sql-type';
import { quote, spellName } from '../../syntax/quoting';

/** The `was@` line that would keep what is lost, if one thing of the same shape is added in its place. */
export function renameFor({ origin, value }: Loss, changes: Changes): string | undefined {
  const nameOf = (part: Part & { name: string }): string => spellName(changes.comparison.wording.nameOf(part));
  const only = <Item>(items: readonly Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);
  const isLost = (part: Part): boolean => part.origin === origin;
  if (value !== undefined) {
    const type = changes.enums.kept.find(({ old }) => isLost(old));
    const added = only([...(type?.added ?? [])]);
    return type && added !== undefined ? `${nameOf(type.new)}.was@ {${quote(added)}: ${quote(value)}}` : undefined;
  }
  const table = changes.tables.dropped.find(isLost);
  const shapeOf = ({ columns }: Table): string => columns.map(byName).sort().join('\0');
  const heir = table && only(changes.tables.added.filter((added) => shapeOf(added) === shapeOf(table)));
  if (heir) return `${nameOf(heir)}.was@ ${spellName(table.name)}`;
  const change = changes.tables.kept.find(({ columns }) => columns.dropped.some(isLost));
  const column = change?.columns.dropped.find(isLost);
  const typeOf = ({ type }: Column): string => readSqlType(type).name;
  const field = change && column && only(change.columns.added.filter((added) => typeOf(added) === typeOf(column)));
  return field && `${nameOf(change.new)}.${nameOf(field)}.was@ ${spellName(column.name)}`;
}

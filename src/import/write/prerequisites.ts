import type { RangeVar } from 'libpg-query';
import type { Catalog, Part, SqlObject } from '../../catalog/model';
import { isBuiltIn, readSqlType } from '../../schema/types/sql-type';
import { nameKey, qualify, type QualifiedName } from '../../sql/names';
import { objectsIn, relationPath } from '../../sql/nodes';
import { show } from '../../syntax/problem';
import { placeOf, prerequisite, type Notes } from '../notes';
import { parseStatement } from '../replay/text/tokens';
import { typeName } from '../replay/text/types';
import type { Lookup } from './lookup';

/** Reports what the catalog uses but does not make. Which types an extension has, only the server knows. */
export function notePrerequisites({ catalog }: Lookup, notes: Notes): void {
  const { enums, domains, composites, tables, objects, extensions } = catalog;
  const made = new Set(
    [
      ...enums,
      ...domains,
      ...composites,
      ...tables,
      ...objects.flatMap(({ address, alsoCreates }) => [address ?? [], alsoCreates ?? []].flat()),
    ].map(nameKey),
  );
  const note = (part: Part, what: string): void => notes.addOnce(prerequisite(placeOf(part), what));
  for (const { columns, constraints } of tables) {
    for (const column of extensions.length === 0 ? columns : [])
      if (!isBuiltIn(readSqlType(column.type)) && !made.has(nameKey(typeName(column.type))))
        note(column, `The type ${show(typeName(column.type).name)}`);
    for (const key of constraints)
      if (key.kind === 'foreign key' && !made.has(nameKey(key.target))) note(key, `The table ${show(key.target.name)}`);
  }
  for (const object of objects)
    if (object.address?.on && !made.has(nameKey(object.address.on)))
      note(object, `The table ${show(object.address.on.name)}`);
}

/** The tables and views that an object reads, but that the catalog does not make. */
export function foreignRelations({ sql }: SqlObject, { tables, objects, sequences }: Catalog): QualifiedName[] {
  const node = parseStatement(sql)?.node;
  const parts = (node ? objectsIn(node) : []) as (RangeVar & { ctename?: string })[];
  const known = new Set(
    [...tables, ...sequences, ...objects.flatMap(({ address }) => (address && !address.on ? address : []))].map(
      nameKey,
    ),
  );
  return parts
    .filter(
      ({ relname }) =>
        relname !== undefined && !relname.startsWith('pg_') && !parts.some(({ ctename }) => ctename === relname),
    )
    .map((relation) => qualify(relationPath(relation)))
    .filter((name) => name.schema !== 'information_schema' && !known.has(nameKey(name)));
}

import { attachPartition, createLike } from '../../catalog/ddl/partitions';
import { createTable } from '../../catalog/ddl/tables';
import type { Column, Index, Key, PartitionOf, Table } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { quoteName, quoteQualified } from '../../sql/quote';
import { nameParts } from '../replay/tables/indexes';
import { FORM, type Draft, type Line } from './draft';
import { sqlLines } from './lines';
import { unnamedParts } from './part-names';
import { commentsOn, enclosedDefault, partComments, partSql, plain, settingsSql } from './sql';
import { tidyDefault } from './tidy';

const hasDefault = ({ default: given, sequence }: Column): boolean =>
  given !== undefined || (sequence !== undefined && !sequence.identity);

/** A table that is all SQL lines: a partition, one that inherits columns, or one that a table line cannot say. */
export function sqlTableLines(draft: Draft, table: Table): Line[] {
  const { partitionOf } = table;
  const unnamed = unnamedParts(draft, table);
  const isApart = partitionOf?.indexes?.some((copy) => copy.kind ?? draft.keepsName(copy));
  const columns = table.columns.map((column) => ({
    ...column,
    default: column.default && enclosedDefault(tidyDefault(column.default, column.type)),
  }));
  const whole = plain(createTable({ ...table, columns, constraints: [], indexes: [] }, POSTGRES)).replace(
    /(?<!NOT|DEFAULT) NULL(?=,?\n| DEFAULT )/g,
    '',
  );
  const parts = [...table.constraints, ...table.indexes].filter((part) => draft.formOf(part) < FORM.leftOut);
  const sequenceComments = columns.flatMap(({ sequence }) =>
    sequence ? commentsOn(`SEQUENCE ${quoteQualified({ schema: table.schema, name: sequence.name })}`, sequence) : [],
  );
  // A column that is declared again gets its parent's default, unless it has one of its own.
  const inherited = draft.lookup.parentsOf(table).flatMap((parent) => draft.lookup.columnsOf(parent));
  const withoutDefaults = columns
    .filter((own) => !hasDefault(own) && inherited.some((other) => other.name === own.name && hasDefault(other)))
    .map(({ name }) => plain(`ALTER TABLE ${quoteQualified(table)} ALTER COLUMN ${quoteName(name)} DROP DEFAULT;`));
  return [
    ...sqlLines(partitionOf && isApart ? attachedPartition(draft, table, partitionOf) : [whole], table, table),
    ...parts.flatMap((part) =>
      sqlLines([partSql(part, table, !unnamed.has(part), draft.lookup), ...partComments(part, table)], part, table),
    ),
    ...sqlLines([...withoutDefaults, ...settingsSql(table), ...sequenceComments], table, table),
  ];
}

/** A partition can name its copies of the parent's indexes only if it has them before it is attached. */
function attachedPartition(draft: Draft, table: Table, { parent, bound, indexes = [] }: PartitionOf): string[] {
  const copies = copiesIn(draft, table).filter((copy) => indexes.some((listed) => listed.name === copy.name));
  return [
    plain(createLike(table, parent)),
    ...copies.flatMap((copy) => [partSql(copy, table, true, draft.lookup), ...partComments(copy, table)]),
    plain(attachPartition(table, { parent, bound })),
    ...commentsOn(`TABLE ${quoteQualified(table)}`, table),
  ];
}

/** The keys and indexes that a partition has from its parent, by their own names. */
function copiesIn(draft: Draft, table: Table): (Key | Index)[] {
  const parent = table.partitionOf && draft.lookup.table(table.partitionOf.parent);
  if (!parent) return [];
  const originals = [
    ...copiesIn(draft, parent),
    ...parent.constraints.filter((part): part is Key => 'elements' in part),
    ...parent.indexes,
  ];
  return originals.map((original) => {
    const listed = table.partitionOf?.indexes?.find(({ of }) => of === original.name);
    const [columns, suffix] = nameParts(original);
    return {
      ...(listed?.kind ? { ...original, kind: listed.kind } : original),
      name: listed?.name ?? postgresChoice(table.name, columns.join('_') || undefined, suffix),
      comment: listed?.comment,
    };
  });
}

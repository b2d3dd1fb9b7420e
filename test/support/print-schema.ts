import { isGenerated, type FieldSpec, type NamedSpec, type SchemaSpec, type TableSpec } from './random-schema';
import { quoted, type Sample } from './random-values';

export const typedName = (name: string) => (/^[\p{L}\d_]+$/u.test(name) ? name : quoted(name));

const pathOf = (...parts: NamedSpec[]) => parts.map(({ name }) => typedName(name)).join('.');
const annotationsOf = (...parts: NamedSpec[]) =>
  Object.entries(parts.at(-1)!.annotations).map(([name, value]) => `${pathOf(...parts)}.${name}@ ${value}`);

function printField(field: FieldSpec) {
  const type = field.reference
    ? field.reference.marker + pathOf(field.reference.table, field.reference.field)
    : field.enum
      ? `~${pathOf(field.enum)}`
      : field.type;
  return `${pathOf(field)}${type}${field.array ? '[]' : ''}${field.required ? '!' : ''}${field.unique ? '^' : ''}${field.default ? `=${field.default.typed}` : ''}`;
}

function printTable(table: TableSpec) {
  const fields = table.fields.map(printField);
  const list = (kind: string, members: FieldSpec[]) =>
    `${pathOf(table)}.${kind}@ ${members.map((field) => pathOf(field)).join(', ')}`;
  return [
    `${pathOf(table)}> ${[fields.slice(0, table.keyLength).join(' + '), ...fields.slice(table.keyLength)].join(', ')}`,
    ...annotationsOf(table),
    ...table.fields.flatMap((field) => annotationsOf(table, field)),
    ...table.indexes.map((members) => list('index', members)),
    ...table.uniques.map((members) => list('unique', members)),
  ];
}

function printRecords({ tables }: SchemaSpec, table: TableSpec) {
  const capture = (owner: TableSpec, row: number) => `t${tables.indexOf(owner)}r${row}`;
  return table.rows.map((row, number) => {
    const values = table.fields.map((field) => {
      const cell = row.get(field);
      return typeof cell === 'number' ? `[${capture(field.reference!.table, cell)}]` : (cell?.typed ?? '');
    });
    const key = isGenerated(table) ? values.shift() : '';
    return `${pathOf(table)}+ ${values.join(', ')}|${capture(table, number)}${key && `=${key}`}`;
  });
}

export function printSchema(spec: SchemaSpec, { records = true } = {}) {
  return `${[
    ...(spec.snakeCase ? ['naming@ snake_case'] : []),
    ...spec.enums.flatMap((enumeration) => [
      `${pathOf(enumeration)}? ${enumeration.values.map((value) => (/^[\w-]+$/.test(value) ? value : quoted(value))).join(', ')}`,
      ...annotationsOf(enumeration),
    ]),
    ...spec.tables.flatMap(printTable),
    ...(records ? spec.tables.flatMap((table) => printRecords(spec, table)) : []),
  ].join('\n')}\n`;
}

/** What a row must hold in a field. `generatedUuid` tells the keys that only the compiler can know. */
export function storedValue(
  table: TableSpec,
  row: number,
  field: FieldSpec,
  generatedUuid: (table: TableSpec, row: number) => string,
): Sample['stored'] | null {
  const cell = table.rows[row].get(field);
  if (typeof cell === 'number') return storedValue(field.reference!.table, cell, field.reference!.field, generatedUuid);
  if (cell || !isGenerated(table, field)) return (cell ?? field.default)?.stored ?? null;
  if (field.type === ':uuid') return generatedUuid(table, row);
  return String(row === 0 ? 1 : Number(storedValue(table, row - 1, field, generatedUuid)) + 1);
}

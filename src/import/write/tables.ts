import { POSTGRES } from '../../emit/postgres/dialect';
import { postgresLiteral } from '../../catalog/postgres/literal';
import { defaultActions } from '../../schema/fields/references';
import { describeType, isList } from '../../schema/inspect';
import type { Enum, Field, FieldType, Named, Table } from '../../schema/model';
import { quote, spellName } from '../../syntax/quoting';
import { spellProse, spellText, spellTyped, textOf } from './values';

type Annotations = [name: string, value: string | undefined][];

const SUFFIXES: Readonly<Record<string, string>> = {
  text: '',
  integer: '%',
  currency: '$',
  timestamp: '#',
  time: '@',
  boolean: '?',
  binary: '*',
};

export function enumLines(enumeration: Enum): string[] {
  const { name, values } = enumeration;
  return [
    `${spellName(name)}? ${values.map((value) => spellText(value, values.length === 1)).join(', ')}`,
    ...annotationLines([name], [descriptionOf(enumeration)]),
  ];
}

/** A table's line, and then its annotations. `keys` has the key of each table by its name. */
export function tableLines(table: Table, keys: ReadonlyMap<string, readonly string[]>): string[] {
  const { name, fields, key } = table;
  const members = fields.map((field, index) => {
    const isKey = index < key.length;
    const marks = `${field.required && !isKey ? '!' : ''}${field.unique ? '^' : ''}`;
    const separator = index === 0 ? '' : isKey ? ' + ' : ', ';
    return `${separator}${headOf(field, keys)}${field.array ? '[]' : ''}${marks}${defaultOf(field, index < key.length - 1)}`;
  });
  const list = (names: readonly string[]): string => names.map(spellName).join(', ');
  return [
    `${spellName(name)}> ${members.join('')}`,
    ...annotationLines([name], [descriptionOf(table)]),
    ...fields.flatMap((field, index) => annotationLines([name, field.name], annotationsOf(field, index, key.length))),
    ...annotationLines(
      [name],
      [
        ...table.uniques.map((names): Annotations[0] => ['unique', list(names)]),
        ...table.indexes.map((names): Annotations[0] => ['index', list(names)]),
        ...table.checks.map((sql): Annotations[0] => ['check', spellProse(sql)]),
      ],
    ),
  ];
}

function headOf({ name, type, reference }: Field, keys: ReadonlyMap<string, readonly string[]>): string {
  if (reference) {
    const key = keys.get(reference.table);
    const field = key?.length === 1 && key[0] === reference.field ? '' : `.${spellName(reference.field)}`;
    const given = name === reference.table + reference.field ? '' : spellName(name);
    return `${given}${reference.kind === 'parent' ? '{' : '~'}${spellName(reference.table)}${field}`;
  }
  if (type.kind === 'enum') return `${name === type.name ? '' : spellName(name)}~${spellName(type.name)}`;
  return spellName(name) + spellType(type);
}

function spellType(type: FieldType): string {
  if (type.kind === 'native') return `:${quote(type.name)}`;
  const name = describeType(type);
  return SUFFIXES[name] ?? `:${name}`;
}

/** Before a +, a bare default or a list would run on into the next field. */
function defaultOf(field: Field, isBeforePlus: boolean): string {
  const { default: given, type } = field;
  if (!given || defaultSqlOf(field, isBeforePlus) !== undefined) return '';
  if (given.kind !== 'value') return '=now';
  const spelled = spellTyped(given.value, type);
  const needsQuotes = isBeforePlus || /[!^]$|\s\+/.test(spelled);
  return `=${needsQuotes && !isList(given.value) ? quote(textOf(given.value, type)) : spelled}`;
}

function defaultSqlOf(field: Field, isBeforePlus: boolean): string | undefined {
  const { default: given } = field;
  if (given?.kind === 'sql') return given.sql;
  if (!given || !isBeforePlus) return undefined;
  if (given.kind === 'now') return POSTGRES.now(field);
  return isList(given.value) ? postgresLiteral(given.value, field) : undefined;
}

function annotationsOf(field: Field, index: number, keyLength: number): Annotations {
  const { type, reference, min, max, pattern } = field;
  const canBeGenerated =
    index === 0 && keyLength === 1 && !reference && !field.array && (type.kind === 'integer' || type.kind === 'uuid');
  const usual = reference && defaultActions(reference.kind, field.required);
  const sql = defaultSqlOf(field, index < keyLength - 1);
  return [
    descriptionOf(field),
    ['generated', canBeGenerated && !field.generated ? 'false' : undefined],
    ['defaultSql', sql && spellProse(sql)],
    ['onDelete', reference?.onDelete === usual?.onDelete ? undefined : reference?.onDelete],
    ['onUpdate', reference?.onUpdate === usual?.onUpdate ? undefined : reference?.onUpdate],
    ['minLength', field.minLength?.toString()],
    ['maxLength', field.maxLength?.toString()],
    ['min', min && textOf(min, type)],
    ['max', max && textOf(max, type)],
    ['pattern', pattern && spellProse(pattern)],
  ];
}

function descriptionOf({ description }: Named): Annotations[0] {
  return ['description', description && spellProse(description)];
}

function annotationLines(path: readonly string[], annotations: Annotations): string[] {
  return annotations.flatMap(([name, value]) => (value ? `${path.map(spellName).join('.')}.${name}@ ${value}` : []));
}

import { sequenceName, sequenceOptions } from '../../catalog/ddl/sequences';
import type { Column, ColumnSequence, Part, Table } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { readSqlType } from '../../schema/types/sql-type';
import { BUILT_IN_TYPES } from '../../schema/types/table';
import { namesIn } from '../../sql/lexer';
import { nameKey } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import { quote, spellName } from '../../syntax/quoting';
import { fingerprint } from '../replay/text/fingerprint';
import { keyColumns, refersToKey } from './constraints';
import { shortDefault } from './defaults';
import { FORM, type Draft } from './draft';
import { spellExpression } from './expressions';
import type { Annotation } from './lines';
import { oddSqlName } from './names';
import type { FieldPlan, TablePlan } from './plan';
import { referenceFor, type ReferenceDefaults } from './references';
import { commentsOn, plain } from './sql';
import { tidyDefault } from './tidy';
import { spellClause, spellProse, textOf } from './values';

/** What holds for the whole schema unless a line says otherwise. */
export interface Defaults extends ReferenceDefaults {
  readonly schema: string;
  readonly identity: ColumnSequence['identity'];
  readonly indexesReferences: boolean;
}

export interface WrittenField {
  /** On the table's line. */
  readonly text: string;
  /** The part that is most likely at fault if the compiler refuses that text. */
  readonly part: Part;
  /** The table's parts that it says. */
  readonly says: readonly Part[];
  readonly isGenerated: boolean;
  readonly annotations: readonly (readonly [part: Part, annotations: readonly Annotation[]])[];
  readonly sql: readonly string[];
}

/** Whether the database makes this key unless a line says otherwise. */
export function canBeGenerated({ keyLength, fields }: TablePlan, field: FieldPlan): boolean {
  const { type, array } = field.type;
  return (
    keyLength === 1 &&
    field === fields[0] &&
    !array &&
    !field.column.computed &&
    (type.kind === 'integer' || type.kind === 'uuid')
  );
}

export function writeField(draft: Draft, plan: TablePlan, field: FieldPlan, defaults: Defaults): WrittenField {
  const { table, fields, keyLength, indexing } = plan;
  const { column, name, type, unique, bounds, touchedBy } = field;
  const { sequence, computed, collation } = column;
  const index = fields.indexOf(field);
  const reference = field.reference && referenceFor(field.reference, defaults);
  const key = reference && field.reference?.key;
  const mayGenerate = !reference && canBeGenerated(plan, field);
  const isNewUuid =
    mayGenerate && type.type.kind === 'uuid' && column.default !== undefined && !column.default.startsWith("'");
  const isGenerated = mayGenerate && (sequence !== undefined || isNewUuid);
  const isSerial = sequence !== undefined && !sequence.identity;
  const serial =
    isSerial && (!isGenerated || defaults.identity)
      ? BUILT_IN_TYPES.get(readSqlType(column.type).name)?.serials[0]
      : undefined;

  const isOwnUuid = isNewUuid && fingerprint(column.default ?? '') === fingerprint(POSTGRES.newUuid);
  const sql = column.default === undefined || isOwnUuid ? undefined : tidyDefault(column.default, column.type);
  // An empty value in a record means the default, so the field cannot have one where a row has NULL.
  const isLate = sql !== undefined && !/^null$/i.test(sql) && hasNull(draft, table, column);
  const short =
    sql !== undefined && !isLate && draft.formOf(column) === FORM.short
      ? shortDefault(column, type, index < keyLength - 1, draft.lookup)
      : undefined;

  const isImplied =
    (plan.parts[0]?.kind === 'primary key' && keyColumns(table).includes(column.name)) ||
    serial !== undefined ||
    sequence?.identity;
  const head =
    key && reference
      ? referenceHead(draft, name, reference.mark, key)
      : serial
        ? `${spellName(name)}:${serial}`
        : typedHead(field);
  const marks = `${type.array ? '[]' : ''}${column.notNull && !isImplied ? '!' : ''}${unique ? '^' : ''}`;
  const own: Annotation[] = [
    ['sqlName', nameValue(oddSqlName(draft.names, name, column.name))],
    ['description', column.comment && spellProse(column.comment)],
    ['generated', mayGenerate && !isGenerated && 'false'],
    ['identity', sequence?.identity && identityValue(sequence, isGenerated ? defaults.identity : undefined)],
    ['sequenceName', sequence && statesName(draft, table, column, sequence) && nameValue(sequence.name)],
    [
      'collate',
      collation && (namesIn(collation).length === 1 ? collationValue(namesIn(collation)[0] ?? '') : collation),
    ],
    [
      'computed',
      computed &&
        spellClause(`${spellExpression(draft, table, computed.expression)}${computed.isVirtual ? ' virtual' : ''}`),
    ],
    [
      'defaultSql',
      sql !== undefined &&
        short === undefined &&
        !isLate &&
        (/^(-?\d+(\.\d+)?|true|false)$/.test(sql) ? sql : spellProse(sql)),
    ],
  ];
  const { minLength, maxLength, min, max, pattern } = bounds?.values ?? {};
  const limits: Annotation[] = [
    ['minLength', minLength?.toString()],
    ['maxLength', maxLength?.toString()],
    ['min', min && textOf(min, type.type)],
    ['max', max && textOf(max, type.type)],
    ['pattern', pattern && spellProse(pattern)],
  ];
  return {
    text: `${head}${marks}${short === undefined ? '' : `=${short}`}`,
    part: key ?? unique ?? column,
    says: [key, unique, bounds?.check].filter((part) => part !== undefined),
    isGenerated,
    annotations: [
      [column, own],
      [touchedBy?.[0] ?? column, [['onUpdate', touchedBy && 'now']]],
      [
        key ?? column,
        [...(reference?.annotations ?? []), ['foreignKeyName', key && field.reference?.isNamed && nameValue(key.name)]],
      ],
      [table, [['index', defaults.indexesReferences && indexing.unindexed.has(column.name) && 'false']]],
      [bounds?.check ?? column, limits],
    ],
    sql: [
      ...(isLate
        ? [plain(`ALTER TABLE ${quoteQualified(table)} ALTER COLUMN ${quoteName(column.name)} SET DEFAULT ${sql};`)]
        : []),
      ...(sequence ? sequenceSql(table, column, sequence) : []),
    ],
  };
}

export function nameValue(name: string | undefined): string | undefined {
  return name === undefined ? undefined : /^(true|false|null|\d+)$/.test(name) ? quote(name) : spellName(name);
}

function collationValue(name: string): string {
  return /^\w+$/.test(name) ? name : quote(name);
}

function typedHead({ name, type }: FieldPlan): string {
  if (type.enumName === undefined) return spellName(name) + type.text;
  return `${name === type.enumName ? '' : spellName(name)}~${spellName(type.enumName)}`;
}

function referenceHead(
  { lookup, names }: Draft,
  name: string,
  mark: string,
  key: NonNullable<FieldPlan['reference']>['key'],
): string {
  const target = lookup.table(key.target);
  const [table = '', field = ''] = target
    ? [names.types.get(target), names.fields.get(target)?.get(key.targetColumns[0] ?? '')]
    : [];
  return `${name === table + field ? '' : spellName(name)}${mark}${spellName(table)}${target && refersToKey(key, target) ? '' : `.${spellName(field)}`}`;
}

function hasNull({ data }: Draft, table: Table, { name }: Column): boolean {
  const { rows = [], slots } = data.tables.get(nameKey(table)) ?? {};
  const slot = slots?.get(name) ?? -1;
  return rows.some(({ cells }) => (cells[slot] ?? null) === null);
}

function identityValue(sequence: ColumnSequence, usual: Defaults['identity']): string | undefined {
  const options = sequence.type === undefined ? sequenceOptions(sequence).join(' ').toLowerCase() : '';
  return options === ''
    ? sequence.identity === usual
      ? undefined
      : sequence.identity
    : `${sequence.identity} (${options})`;
}

function statesName({ keepsName, formOf }: Draft, table: Table, column: Column, sequence: ColumnSequence): boolean {
  if (sequence.name === postgresChoice(table.name, column.name, 'seq')) return formOf(column) > FORM.short;
  return keepsName(sequence) || sequenceSql(table, column, sequence).length > 0;
}

/** What no annotation says of a column's sequence. */
function sequenceSql(table: Table, { name, notNull }: Column, sequence: ColumnSequence): string[] {
  const subject = `SEQUENCE ${quoteQualified(sequenceName(sequence, table))}`;
  const { type, identity } = sequence;
  const options = [
    ...(type === undefined ? [] : [`AS ${type}`]),
    ...(identity && type === undefined ? [] : sequenceOptions(sequence)),
  ];
  // A change of the bounds leaves the start where it was, and a change of the start leaves the next value.
  const start = sequence.start ?? (sequence.increment?.startsWith('-') ? (sequence.max ?? '-1') : sequence.min);
  if (options.length > 0 && start !== undefined)
    options.push(...(sequence.start === undefined ? [`START WITH ${start}`] : []), 'RESTART');
  return [
    ...(options.length > 0 ? [plain(`ALTER ${subject} ${options.join(' ')};`)] : []),
    ...(notNull ? [] : [plain(`ALTER TABLE ${quoteQualified(table)} ALTER COLUMN ${quoteName(name)} DROP NOT NULL;`)]),
    ...commentsOn(subject, sequence),
  ];
}

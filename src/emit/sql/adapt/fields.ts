import { describeType } from '../../../schema/inspect';
import type { Field } from '../../../schema/model';
import type { Draft } from '../../../schema/symbols';
import { isBuiltIn, readSqlType } from '../../../schema/types/sql-type';
import { extensionOf, TEXT } from '../../../schema/types/table';
import { isCounted, itemsOf, shapeOf } from '../../../schema/types/traits';
import { show } from '../../../syntax/problem';
import { Untranslatable, type Translation } from '../translate';
import { isBinaryCollation, lacks, type TableContext } from './context';

/** A copy of the field with only what the database has. Its reference and its expression are adapted later. */
export function adaptField(field: Field, context: TableContext): Draft<Field> {
  const copy: Draft<Field> = { ...field };
  adaptType(field, copy, context);
  adaptDefault(field, copy, context);
  if (isCounted(field)) adaptSequence(field, copy, context);
  delete copy.collation;
  if (!isBinaryCollation(field.collation))
    context.warn(
      { owner: field, annotation: 'collate' },
      `lacks Postgres's collations, so it compares and sorts ${show(field.name)} by its bytes`,
      'Sort it in the application, or name a collation in the query.',
    );
  return copy;
}

function adaptType(field: Field, copy: Draft<Field>, context: TableContext): void {
  const name = show(field.name);
  const written = itemsOf(field).type;
  if (written.kind === 'native' && written.base) {
    const predicate = `has no domains, so ${name} has the base type of ${show(written.name)}, without its rules or default`;
    context.warn(field, predicate, 'State them on the field.');
  }
  const { type, array } = shapeOf(field);
  if (array || type.kind !== 'native') return;
  const sqlType = readSqlType(type.name);
  const isPostgres = isBuiltIn(sqlType) || extensionOf(sqlType.name) !== undefined;
  if (!isPostgres && context.abilities.nativeTypes.test(type.name)) return;
  copy.type = TEXT;
  const lack = `lacks Postgres's type ${show(describeType(type))}`;
  const hint = 'Use a CTS type for a schema that serves several databases.';
  if (field.default?.kind === 'now' || field.setOnUpdate)
    context.refuse(field, `${lack}, so it cannot set ${name} to now`, hint);
  else context.warn(field, `${lack}, so ${name} holds text, which it does not check`, hint);
}

function adaptDefault(field: Field, copy: Draft<Field>, context: TableContext): void {
  const { expressions } = context;
  if (field.default?.kind === 'sql') {
    const known = expressions.knownDefault(field.default.sql, field);
    const sql = known ? undefined : storedValue(field, 'defaultSql', field.default.sql, context)?.sql;
    copy.default = known ?? { kind: 'sql', sql: sql ?? 'NULL' };
  }
}

function storedValue(field: Field, annotation: string, sql: string, context: TableContext): Translation | undefined {
  const subject = { owner: field, annotation };
  const result = context.expressions.value(sql, field);
  if (result instanceof Untranslatable)
    return context.refuse(
      subject,
      `${lacks(result)}, so it cannot fill ${show(field.name)}`,
      'Write it with other means, or fill the field in the application.',
    );
  context.warnOfCaveats(subject, result.caveats);
  return result;
}

function adaptSequence(field: Field, copy: Draft<Field>, context: TableContext): void {
  const { identity, sequenceName } = field;
  if (sequenceName !== undefined)
    context.warn(
      { owner: field, annotation: 'sequenceName' },
      `has no sequences, so the name ${show(sequenceName)} is left out`,
      'Remove it.',
    );
  delete copy.sequenceName;
  if (!identity || !context.abilities.numbers(field, context.table)) return;
  const subject = { owner: field, annotation: 'identity' };
  const { generated, increment = '1', min, max, cycle, start = min ?? '1' } = identity;
  const startsAboveZero = BigInt(start) > 0n;
  copy.identity = { generated, ...(startsAboveZero && start !== '1' && { start }) };
  if (generated === 'always')
    context.warn(
      subject,
      `numbers ${show(field.name)}, but does not refuse a value for it`,
      'Leave it out of inserts and updates.',
    );
  if (increment !== '1' || max !== undefined || cycle || !startsAboveZero)
    context.warn(
      subject,
      `counts ${show(field.name)} upwards from 1 or above, in steps of 1 and without end`,
      'Remove the other options, or number it in the application.',
    );
}

/** Translates a computed field. `isUsable` tells whether the database lets it use another field. */
export function adaptComputed(
  field: Field,
  copy: Draft<Field>,
  context: TableContext,
  isUsable: (field: Field) => boolean,
): void {
  if (!field.computed) return;
  const { table } = context;
  const subject = { owner: field, annotation: 'computed' };
  const result = storedValue(field, 'computed', field.computed.expression, context);
  copy.computed = { ...field.computed, expression: result?.sql ?? 'NULL' };
  const unusable = result && [field, ...result.fields].find((other) => !isUsable(other));
  if (unusable)
    context.refuse(
      subject,
      `generates or changes ${show(unusable.name)} by itself, so it cannot compute ${show(field.name)}`,
      'Fill the field in the application, or give the reference onUpdate@ restrict and onDelete@ restrict.',
    );
  if (table.key.includes(field.name))
    context.refuse(subject, 'cannot have a computed field in a key', 'Make it unique, and choose another key.');
  else if (table.fields.every(({ computed }) => computed))
    context.refuse(table, 'needs a field that is not computed', 'Add one.');
}

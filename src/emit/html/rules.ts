import { isList, isWholeKey } from '../../schema/inspect';
import type { Constraint, Default, Field, IndexConstraint, IndexItem, Table } from '../../schema/model';
import type { Relation } from '../../schema/relations';
import { anchorOf } from './anchors';
import { code, joined, tag, type Content, type Markup } from './tags';

export function linkTo(name: string, member?: string): Markup {
  return tag('a', { href: `#${anchorOf(name, member)}` }, member === undefined ? name : `${name}.${member}`);
}

/** A table's field, or its fields in parentheses. */
export function linkToFields(table: string, fields: readonly string[]): Content {
  return fields.length === 1 ? linkTo(table, fields[0]) : [linkTo(table), ` (${fields.join(', ')})`];
}

function actionsOf({ onDelete, onUpdate }: Pick<Relation, 'onDelete' | 'onUpdate'>): string[] {
  return Object.entries({ delete: onDelete, update: onUpdate }).flatMap(([event, action]) =>
    action === 'no action' ? [] : `on ${event} ${action}`,
  );
}

/** All that holds for one field, in words. */
export function rulesOfField(field: Field, table: Table): Content {
  const { reference, computed, identity } = field;
  const valued = (label: string, value: string | number | undefined): Content =>
    value !== undefined && [`${label} `, code(String(value))];
  const isKey = table.key.includes(field.name);
  const rules: Content[] = [
    isKey && tag('b', {}, isWholeKey(field, table) ? 'primary key' : 'part of the primary key'),
    field.required && !isKey && 'required',
    field.unique && 'unique',
    identity ? `identity (${identity.generated})` : field.generated && 'generated',
    reference && ['refers to ', linkTo(reference.table, reference.field)],
    ...(reference ? actionsOf(reference) : []),
    reference?.deferrable && `deferrable, initially ${reference.deferrable}`,
    valued('default', field.default && describeDefault(field.default)),
    valued(computed?.isVirtual ? 'computed when read as' : 'computed as', computed?.expression),
    field.setOnUpdate && 'set to now at each update',
    valued('at least', field.min),
    valued('at most', field.max),
    valued('length at least', field.minLength),
    valued('length at most', field.maxLength),
    valued('matches', field.pattern),
    valued('collation', field.collation),
  ];
  return joined(rules, ', ');
}

function describeDefault(given: Default): string {
  if (given.kind !== 'value') return given.kind === 'now' ? 'now' : given.sql;
  return isList(given.value) ? `[${given.value.join(', ')}]` : String(given.value) || '""';
}

/** The keys, constraints and indexes that no field's own row tells in full. */
export function rulesOfTable(table: Table): Content[] {
  const { key, uniques, indexes, checks, partitionBy } = table;
  const over =
    (kind: IndexConstraint['kind']) =>
    (fields: readonly string[]): Constraint => ({ kind, items: fields.map((field) => ({ field })) });
  const constraints = table.constraints ?? [
    over('primary key')(key),
    ...uniques.map(over('unique')),
    ...indexes.map(over('index')),
    ...checks.map((expression): Constraint => ({ kind: 'check', expression, fields: [] })),
  ];
  return [
    ...(key.length === 0 ? ['no primary key'] : []),
    ...constraints.filter((constraint) => !isToldByField(constraint)).map(describeConstraint),
    ...(partitionBy === undefined ? [] : [['partitioned by ', code(partitionBy)]]),
  ];
}

function isToldByField(constraint: Constraint): boolean {
  if (constraint.kind !== 'primary key' && constraint.kind !== 'unique') return false;
  return constraint.name === undefined && constraint.items.length === 1 && optionsOf(constraint).length === 0;
}

function describeConstraint(constraint: Constraint): Content {
  const { kind, name } = constraint;
  return [`${kind} `, joined(detailsOf(constraint), ', '), name !== undefined && tag('small', {}, ` ${name}`)];
}

function detailsOf(constraint: Constraint): Content[] {
  if (constraint.kind === 'check')
    return [code(constraint.expression), constraint.noInherit && 'no inherit', constraint.notValid && 'not valid'];
  if (constraint.kind !== 'foreign key')
    return [code(constraint.items.map(describeItem).join(', ')), ...optionsOf(constraint)];
  const { fields, table, targetFields, setFields, matchFull, deferrable, notValid } = constraint;
  return [
    [code(fields.join(', ')), ' refers to ', linkToFields(table, targetFields)],
    matchFull && 'match full',
    ...actionsOf(constraint),
    setFields && ['a delete sets only ', code(setFields.join(', '))],
    deferrable && `deferrable, initially ${deferrable}`,
    notValid && 'not valid',
  ];
}

function optionsOf({ method, include, nullsNotDistinct, parameters, where, deferrable }: IndexConstraint): Content[] {
  const options: Content[] = [
    method && `using ${method}`,
    include && ['including ', code(include.join(', '))],
    nullsNotDistinct && 'nulls not distinct',
    parameters && ['with ', code(parameters.join(', '))],
    where && ['where ', code(where)],
    deferrable && `deferrable, initially ${deferrable}`,
  ];
  return options.filter(Boolean);
}

function describeItem({ field, expression, collation, operatorClass, descending, nulls, operator }: IndexItem): string {
  const order = [descending && 'desc', nulls && `nulls ${nulls}`];
  return [
    field ?? expression,
    collation && `collate ${collation}`,
    operatorClass,
    ...order,
    operator && `with ${operator}`,
  ]
    .filter(Boolean)
    .join(' ');
}

import { fieldsNamed } from '../../../schema/inspect';
import type { Subject } from '../../../schema/locate';
import type { Field, ForeignKeyConstraint, Reference, Table } from '../../../schema/model';
import { show } from '../../../syntax/problem';
import { uniqueFieldSets } from '../indexed';
import type { TableContext } from './context';

/** The adapted tables by name, without those that only an SQL line would create. */
export type Targets = ReadonlyMap<string, Table>;

const IN_APPLICATION = 'Check it in the application.';

export function adaptReference(field: Field, context: TableContext, targets: Targets): Reference | undefined {
  const { reference } = field;
  if (!reference || !orderInTarget(field, reference.table, [reference.field], context, targets)) return undefined;
  const { name, deferrable, ...rest } = reference;
  return {
    ...rest,
    ...context.name({ owner: field, annotation: 'foreignKeyName' }, 'foreign key', name),
    ...deferral({ owner: field, annotation: 'deferrable' }, deferrable, context),
  };
}

export function adaptForeignKey(
  constraint: ForeignKeyConstraint,
  context: TableContext,
  targets: Targets,
): ForeignKeyConstraint | undefined {
  const { table, abilities } = context;
  const { kind, setFields, matchFull, notValid } = constraint;
  const subject = { table, constraint };
  const targetFields = orderInTarget(subject, constraint.table, constraint.targetFields, context, targets);
  const [own, target] = [targets.get(table.name), targets.get(constraint.table)];
  if (!targetFields || !own || !target) return undefined;
  const fields = targetFields.flatMap((name) => constraint.fields[constraint.targetFields.indexOf(name)] ?? []);
  const [from, to] = [fieldsNamed(own, fields), fieldsNamed(target, targetFields)];
  if (!abilities.hasReferencesToSameFields && from.every((field, index) => field === to[index]))
    return context.warn(
      subject,
      'does not let fields refer to themselves, so this foreign key is left out',
      'Remove it: each row refers only to itself.',
    );
  const mismatch = from.find((field, index) => !abilities.canRefer(field, to[index] ?? field));
  if (mismatch)
    return context.warn(
      subject,
      `needs ${show(mismatch.name)} to have just the type that it refers to, so this foreign key is left out`,
      'Give both fields one type.',
    );
  if (notValid && table.records.length > 0)
    return context.warn(
      subject,
      'would hold the records to this foreign key too, so it is left out',
      'Remove "not valid".',
    );
  if (matchFull && from.length > 1 && !from.every(({ required }) => required))
    context.warn(
      subject,
      'lacks "match full", so it takes a row in which only some of these fields are NULL',
      IN_APPLICATION,
    );
  const action = (event: 'onUpdate' | 'onDelete'): ForeignKeyConstraint['onDelete'] => {
    const setsSome = event === 'onDelete' && setFields !== undefined && setFields.length < fields.length;
    if (!setsSome && (constraint[event] !== 'set default' || abilities.hasSetDefault)) return constraint[event];
    const lack = setsSome ? 'cannot set only some of these fields' : 'lacks "set default"';
    context.warn(
      subject,
      `${lack}, so it refuses the ${event === 'onDelete' ? 'delete' : 'update'} instead`,
      'Change the rows that refer to it first.',
    );
    return 'no action';
  };
  return {
    kind,
    ...context.name(subject, kind, constraint.name),
    fields,
    table: constraint.table,
    targetFields,
    onUpdate: action('onUpdate'),
    onDelete: action('onDelete'),
    ...deferral(subject, constraint.deferrable, context),
  };
}

/** The fields in the order of what makes them unique, which MySQL needs. Undefined if the script has no such thing. */
function orderInTarget(
  subject: Subject,
  tableName: string,
  names: readonly string[],
  context: TableContext,
  targets: Targets,
): readonly string[] | undefined {
  const target = targets.get(tableName);
  const order = (target ? uniqueFieldSets(target) : [])
    .map((fields) => fields.map(({ name }) => name))
    .find((unique) => unique.length === names.length && unique.every((name) => names.includes(name)));
  if (order ?? target?.external) return order ?? names;
  const lack = target ? `what makes the fields of ${show(tableName)} unique` : show(tableName);
  return context.warn(subject, `does not get ${lack}, so this foreign key is left out`, IN_APPLICATION);
}

function deferral(
  subject: Subject,
  deferrable: Reference['deferrable'],
  context: TableContext,
): Pick<Reference, 'deferrable'> {
  if (!deferrable) return {};
  if (context.abilities.hasDeferredReferences) return { deferrable };
  context.warn(
    subject,
    'cannot defer a foreign key, and checks it at each row',
    'Insert a row before those that refer to it.',
  );
  return {};
}

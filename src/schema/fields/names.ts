import { error, show } from '../../syntax/problem';
import { settleChains } from '../chains';
import { reportDuplicate } from '../lookup';
import { checkLabel, isTooLong, sqlNameOf } from '../sql-names';
import { placeOf, tableNamed, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { keyFieldCalled } from './stated-key';

/** Names the fields that spell their names out. Gives false if others wait for `deriveNames`. */
export function nameFields(scope: Scope, owner: TableSymbol): boolean {
  let isDone = true;
  for (const field of owner.fields) {
    field.name = field.node.name?.text ?? spelledName(scope, field);
    if (field.name === undefined) isDone = false;
  }
  if (isDone) indexByName(scope, owner);
  return isDone;
}

/** `{Author` is named after Author's key, which may itself be such a reference. */
export function deriveNames(scope: Scope, owners: readonly TableSymbol[]): void {
  settleChains(
    owners.flatMap(({ fields }) => fields.filter(({ name }) => name === undefined)),
    (field) => {
      const key = impliedKey(scope, field);
      return key?.name === undefined ? key : undefined;
    },
    (field) => deriveName(scope, field),
    (field) => reportLoop(scope, field),
  );
  for (const owner of owners) indexByName(scope, owner);
}

function spelledName(scope: Scope, { node: { reference, broken } }: FieldSymbol): string | undefined {
  const target = reference?.target?.text;
  if (target === undefined) return undefined;
  if (reference?.field) return target + reference.field.text;
  return !broken && scope.types.get(target)?.kind === 'enum' ? target : undefined;
}

function impliedTable(scope: Scope, { node: { reference, broken } }: FieldSymbol): TableSymbol | undefined {
  return broken ? undefined : tableNamed(scope, reference?.target);
}

function impliedKey(scope: Scope, field: FieldSymbol): FieldSymbol | undefined {
  const table = impliedTable(scope, field);
  const [stated, ...more] = table?.statedKey ?? [];
  if (table && stated) return more.length === 0 ? keyFieldCalled(scope, table, stated) : undefined;
  return table?.keyLength === 1 ? table.fields[0] : undefined;
}

function deriveName(scope: Scope, field: FieldSymbol): void {
  const table = impliedTable(scope, field);
  // The field that `primaryKey@` names may still be waiting for that name.
  const keyName =
    impliedKey(scope, field)?.name ?? (table?.statedKey?.length === 1 ? table.statedKey[0]?.text : undefined);
  if (!table || keyName === undefined) return;
  const name = table.model.name + keyName;
  // Stopping here keeps the names along a chain of keys from growing without end.
  if (isTooLong(sqlNameOf(scope, name))) checkLabel(scope, sqlNameOf(scope, name), placeOf(field), 'name');
  else field.name = name;
}

export function reportLoop(scope: Scope, field: FieldSymbol): void {
  scope.problems.push(
    error('reference-loop', field.node, 'This reference leads back to itself, so nothing gives it a type.', {
      hint: 'Give one field in the loop a type of its own, such as Id%.',
    }),
  );
}

function indexByName(scope: Scope, owner: TableSymbol): void {
  for (const field of owner.fields) {
    if (field.name === undefined) continue;
    const first = owner.fieldsByName.get(field.name);
    if (!first) owner.fieldsByName.set(field.name, field);
    else if (
      !field.node.broken &&
      !first.node.broken &&
      !(field.use && field.use === first.use && repeatsInGroup(scope, field, first))
    ) {
      reportDuplicate(
        scope,
        placeOf(field),
        placeOf(first),
        `${show(owner.model.name)} already has a field named ${show(field.name)}.`,
      );
    }
  }
}

/** Such a duplicate is reported in the group, and not again at each use. */
function repeatsInGroup(scope: Scope, field: FieldSymbol, first: FieldSymbol): boolean {
  const group = scope.groups.get(field.use?.name?.text ?? '')?.declaration;
  return group !== undefined && [field, first].every(({ node }) => node.start >= group.start && node.end <= group.end);
}

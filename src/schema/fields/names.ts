import { error, show } from '../../syntax/problem';
import { settleChains } from '../chains';
import { reportDuplicate } from '../lookup';
import { checkLabel, isTooLong, sqlNameOf } from '../sql-names';
import { placeOf, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';

/** Names the fields that spell their names out. Gives false if others wait for `deriveNames`. */
export function nameFields(scope: Scope, owner: TableSymbol): boolean {
  for (const field of owner.fields) field.name = field.node.name?.text ?? spelledName(scope, field);
  const isDone = owner.fields.every(({ name }) => name !== undefined);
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

function impliedKey(scope: Scope, { node: { reference, broken } }: FieldSymbol): FieldSymbol | undefined {
  const table = reference?.target && !broken ? scope.types.get(reference.target.text) : undefined;
  return table?.kind === 'table' && table.keyLength === 1 ? table.fields[0] : undefined;
}

function deriveName(scope: Scope, field: FieldSymbol): void {
  const key = impliedKey(scope, field);
  if (key?.name === undefined) return;
  const name = key.owner.model.name + key.name;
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

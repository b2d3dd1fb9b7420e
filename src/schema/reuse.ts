import type { Declaration } from '../syntax/declarations';
import { firstIndex } from '../syntax/lines';
import { readingPosition } from './files/set';
import { annotatedTables, tableNamed, type FieldSymbol, type Scope, type TableSymbol } from './symbols';

// After an edit, most tables are as they were. Their symbols move to the new scope, and only the others are resolved.
// Enums, groups, display formats, SQL lines and the constraints that reach beyond their table are always done again.
// What SQL lines mean to tables is compared by `sqlSeenByTables`, and records have `records/reuse.ts`.

/** The tables that refer to each name. */
export type Referrers = Map<string, Set<TableSymbol>>;

export interface Reuse {
  readonly kept: ReadonlyMap<Declaration, TableSymbol>;
  /** Of the kept tables. */
  readonly referrers: Referrers;
}

const targetNames = ({ references }: TableSymbol): string[] =>
  references.flatMap(({ node }) => node.reference?.target?.text ?? []);

/** Finds the tables of the previous scope that nothing in the new declarations can have changed. */
export function planReuse(
  previous: Scope,
  declarations: readonly Declaration[],
  referrers: Referrers = new Map(),
): Reuse | undefined {
  const changed = changedNames(previous, declarations);
  if (!changed) return undefined;
  for (const table of previous.tables) if (!table.isKept) addReferrer(referrers, table);
  const redone = tablesReachedBy(changed, previous, referrers);
  for (const table of redone) removeReferrer(referrers, table);
  const kept = new Map<Declaration, TableSymbol>();
  for (const table of previous.tables) {
    table.isKept = !redone.has(table);
    if (table.isKept) kept.set(table.declaration, table);
  }
  for (const { name } of previous.displayLines) delete tableNamed(previous, name)?.model.display;
  for (const table of kept.values()) if (table.records.length > 0) table.records.length = 0;
  return { kept, referrers };
}

function addReferrer(referrers: Referrers, table: TableSymbol): void {
  for (const name of targetNames(table)) referrers.set(name, (referrers.get(name) ?? new Set()).add(table));
}

function removeReferrer(referrers: Referrers, table: TableSymbol): void {
  for (const name of targetNames(table)) {
    const tables = referrers.get(name);
    if (tables?.delete(table) && tables.size === 0) referrers.delete(name);
  }
}

function tablesReachedBy(changed: ReadonlySet<string>, previous: Scope, referrers: Referrers): Set<TableSymbol> {
  const reached = new Set(previous.tables.filter(({ isReusable }) => !isReusable));
  for (const name of changed) {
    const named = tableNamed(previous, { text: name });
    if (named) reached.add(named);
    for (const table of referrers.get(name) ?? []) reached.add(table);
  }
  for (const table of reached) {
    if (previous.types.get(table.model.name) !== table) continue;
    // If A refers to a field of B that refers to C, a change to C also changes A.
    const isPassedOn = ({ target }: FieldSymbol): boolean =>
      target?.owner === table && target.node.reference !== undefined;
    for (const referrer of referrers.get(table.model.name) ?? [])
      if (referrer.references.some(isPassedOn)) reached.add(referrer);
  }
  return reached;
}

/** The tables and enums whose declarations or annotations differ. Undefined if the difference can reach any table. */
function changedNames(previous: Scope, after: readonly Declaration[]): Set<string> | undefined {
  const before = previous.declarations;
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const names = new Set<string>();
  for (const declaration of [before, after].flatMap((list) => list.slice(head, list.length - tail))) {
    if (reachesAnyTable(previous, declaration)) return undefined;
    if (declaration.kind === 'table' || declaration.kind === 'enum') names.add(declaration.name.text);
    else if (declaration.kind === 'annotation' && declaration.target) names.add(declaration.target.text);
  }
  return names;
}

function reachesAnyTable({ groups, types, created }: Scope, declaration: Declaration): boolean {
  if (declaration.kind === 'group') return true;
  // A field may have an enum through a domain.
  if (declaration.kind === 'enum') return created.has('DOMAIN');
  // A table takes over the annotations that name it from a group of the same name.
  if (declaration.kind === 'table') return groups.has(declaration.name.text);
  if (declaration.kind !== 'annotation') return false;
  const target = declaration.target?.text;
  return target === undefined || groups.has(target) || (types.get(target)?.kind === 'enum' && created.has('DOMAIN'));
}

/** Points the kept tables' references at the symbols that have replaced their targets. */
export function relink(scope: Scope, redone: readonly TableSymbol[], { kept, referrers }: Reuse): void {
  const tables = new Set(redone.flatMap(({ model }) => [...(referrers.get(model.name) ?? [])]));
  for (const { references } of tables) {
    for (const field of references)
      field.target &&= tableNamed(scope, field.target.owner.declaration.name)?.fields[field.target.index];
  }
  // A field may have its enum through a chain of references or a domain, so the referrers do not tell which do.
  if (scope.enums.length === 0) return;
  const hasDomains = scope.created.has('DOMAIN');
  for (const { fields, references } of kept.values()) {
    for (const field of hasDomains ? fields : references) {
      const values = field.enum && scope.types.get(field.enum.model.name);
      if (values?.kind === 'enum') field.enum = values;
    }
  }
}

/** A table with a problem is resolved each time, since that is what reports it. */
export function excludeTablesWithProblems(scope: Scope): void {
  const { problems, declarations, tables } = scope;
  let isInGroup = false;
  let isInDefault = false;
  for (const { span } of problems) {
    const position = readingPosition(scope, span.start);
    const declaration =
      declarations[firstIndex(declarations, ({ start }) => readingPosition(scope, start) > position) - 1];
    const name =
      declaration?.kind === 'annotation' ? declaration.target : declaration?.kind === 'table' && declaration.name;
    const table = name && tableNamed(scope, name);
    if (table) table.isReusable = false;
    isInGroup ||= declaration?.kind === 'group' || (!!name && scope.groups.has(name.text));
    // A default of the schema may not suit some table.
    isInDefault ||= declaration?.kind === 'annotation' && !name && declaration.name.text === 'identity';
  }
  // A broken SQL statement silences some checks of expressions, which must be made once it is fixed.
  if (scope.lostStatement) for (const table of annotatedTables(scope)) table.isReusable &&= table.isKept;
  if (isInDefault) for (const table of tables) table.isReusable = false;
  if (isInGroup) for (const table of tables) table.isReusable &&= !table.fields.some(({ use }) => use);
}

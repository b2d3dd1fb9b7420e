import type { Declaration } from '../syntax/declarations';
import { firstIndex } from '../syntax/lines';
import type { FieldSymbol, Scope, TableSymbol } from './symbols';

// After an edit, most tables are as they were. Their symbols move to the new scope, and only the others are resolved.
// Enums, groups, display formats and records are always done again.

/** A longer chain of references to references is not followed; everything is resolved instead. */
const MOST_ROUNDS = 8;

export type KeptTables = ReadonlyMap<Declaration, TableSymbol>;

/** The tables of the previous scope that nothing in the new declarations can have changed. */
export function tablesToKeep(previous: Scope, declarations: readonly Declaration[]): KeptTables {
  const changed = changedNames(previous.declarations, declarations);
  if (!changed) return new Map();
  const refersToChanged = ({ node }: FieldSymbol): boolean => changed.has(node.reference?.target?.text ?? '');
  const redone = new Set(
    previous.tables.filter(
      (table) => !table.isReusable || changed.has(table.model.name) || table.references.some(refersToChanged),
    ),
  );
  // A target that is a reference itself passes on changes from further away.
  const dependsOnRedone = ({ target }: FieldSymbol): boolean =>
    target?.node.reference !== undefined && redone.has(target.owner);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { size } = redone;
    const kept = new Map<Declaration, TableSymbol>();
    for (const table of previous.tables) {
      if (redone.has(table) || table.references.some(dependsOnRedone)) redone.add(table);
      else kept.set(table.declaration, table);
    }
    if (redone.size === size) return kept;
  }
  return new Map();
}

/** The tables and enums whose declarations or annotations differ. Undefined if the difference can reach any table. */
function changedNames(before: readonly Declaration[], after: readonly Declaration[]): Set<string> | undefined {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const names = new Set<string>();
  for (const declaration of [before, after].flatMap((list) => list.slice(head, list.length - tail))) {
    if (declaration.kind === 'table' || declaration.kind === 'enum') names.add(declaration.name.text);
    else if (declaration.kind === 'annotation' && declaration.target) names.add(declaration.target.text);
    else if (declaration.kind === 'annotation' || declaration.kind === 'group') return undefined;
  }
  return names;
}

/** Clears what is done again, and points the table's references at the new scope's symbols. */
export function adopt(scope: Scope, table: TableSymbol): void {
  table.records.length = 0;
  if (table.model.display) delete table.model.display;
  for (const field of table.references) {
    const owner =
      field.target && !field.target.owner.isKept ? scope.types.get(field.target.owner.model.name) : undefined;
    if (field.target && owner?.kind === 'table') field.target = owner.fields[field.target.index];
    const values = field.enum && scope.types.get(field.enum.model.name);
    if (values?.kind === 'enum') field.enum = values;
  }
}

/** A table with a problem is resolved each time, since that is what reports it. */
export function excludeTablesWithProblems({ problems, declarations, types, tables }: Scope): void {
  let isInGroup = false;
  for (const { span } of problems) {
    const declaration = declarations[firstIndex(declarations, ({ start }) => start > span.start) - 1];
    const name =
      declaration?.kind === 'annotation'
        ? declaration.target
        : declaration?.kind === 'table'
          ? declaration.name
          : undefined;
    const symbol = name && types.get(name.text);
    if (symbol?.kind === 'table') symbol.isReusable = false;
    isInGroup ||= declaration?.kind === 'group';
  }
  if (isInGroup) for (const table of tables) table.isReusable &&= !table.fields.some(({ use }) => use);
}

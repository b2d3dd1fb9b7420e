import { checkPostgres } from '../../emit/postgres/check';
import { MOST_INDEXED_FIELDS } from '../../schema/fields/expand';
import { show } from '../../syntax/problem';
import type { Constraint } from '../database';
import { changed, leftOut } from '../notes';
import type { FieldDraft, TableDraft, Translation } from './draft';

export function describeConstraint(constraint: Constraint): string {
  const { kind, name } = constraint;
  const isIndex = 'standsAlone' in constraint;
  const noun = kind === 'unique' ? `unique ${isIndex ? 'index' : 'constraint'}` : kind;
  return `The ${kind === 'index' && !isIndex ? 'constraint' : noun} ${show(name)}`;
}

/** Reports what a constraint loses on its way into the result. */
export function keep({ notes, keptConstraints }: Translation, table: TableDraft, constraint: Constraint): void {
  const { span, extras } = constraint;
  keptConstraints.push(constraint);
  if (extras.size > 0)
    notes.add(changed(span, `${describeConstraint(constraint)} loses ${[...extras].join(' and ')}.`), table.source);
}

/** Unique constraints and indexes. */
export function applyIndexes(translation: Translation, table: TableDraft): void {
  const { source, model, key } = table;
  const [uniques, indexes]: [string[][], string[][]] = [[], []];
  const seen = new Set([JSON.stringify(['unique', model.key])]);
  for (const index of source.constraints) {
    if (index.kind === 'check' || index.kind === 'foreign key') continue;
    const drafts = index.columns.flatMap((column) => table.fields.get(column) ?? []);
    const fields = drafts.map((draft) => draft.model);
    const names = fields.map(({ name }) => name);
    const identity = JSON.stringify([index.kind, names]);
    const obstacle =
      index.obstacle ??
      (names.length > MOST_INDEXED_FIELDS ? 'it has too many columns' : undefined) ??
      (index !== key && seen.has(identity) ? 'another one has the same columns' : undefined) ??
      (index !== key && overflowsIndex(table, drafts) ? 'a row has a value that is too long for it' : undefined);
    if (obstacle) {
      translation.notes.add(leftOut(index.span, describeConstraint(index), obstacle), source);
      continue;
    }
    keep(translation, table, index);
    seen.add(identity);
    if (index === key) continue;
    if (index.kind === 'index') indexes.push(names);
    else if (fields.length === 1 && fields[0]) fields[0].unique = true;
    else uniques.push(names);
    if (index.kind === 'unique' && index.standsAlone)
      translation.notes.addOnce(
        changed(index.span, 'A unique index becomes a unique constraint, which does the same.'),
      );
  }
  model.uniques = uniques;
  model.indexes = indexes;
}

/** Postgres may have compressed a long value into the index, but the compiler does not count on that. */
function overflowsIndex({ model, rows }: TableDraft, drafts: readonly FieldDraft[]): boolean {
  const fields = drafts.map((draft) => ({ ...draft.model, unique: false }));
  const records = rows.map((_, row) => drafts.map(({ cells }) => cells[row] ?? null));
  const table = { ...model, fields, key: fields.map(({ name }) => name), uniques: [], indexes: [], records };
  let overflows = false;
  const report = (): void => void (overflows = true);
  checkPostgres({ enums: [], tables: [table], annotations: [] }, { error: report, warning: report });
  return overflows;
}

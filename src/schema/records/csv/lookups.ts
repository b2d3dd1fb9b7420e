import type { ValueNode } from '../../../syntax/declarations';
import { error, show, type Span } from '../../../syntax/problem';
import { isValue } from '../../inspect';
import type { FieldSymbol, RecordSymbol, Scope } from '../../symbols';
import { checkValue } from '../../values/check';
import { identityOf } from '../../values/compare';
import { meetsConstraints } from '../../values/constraints';
import { Indexes } from '../indexes';

/** A column such as `Country.Code`, which fills a reference by another field of its target. */
export interface Lookup {
  readonly field: FieldSymbol;
  readonly by: FieldSymbol;
  readonly header: Span;
  readonly cells: { readonly record: RecordSymbol; readonly node: ValueNode }[];
}

/** A column waits for those that fill the fields which it reads. */
export function resolveLookups(scope: Scope, lookups: readonly Lookup[]): void {
  const left = new Set(lookups);
  const isReady = ({ by, field }: Lookup): boolean =>
    ![...left].some((other) => other.field === by || other.field === field.target);
  for (let next; (next = [...left].find(isReady)); left.delete(next)) resolveLookup(scope, next);
  for (const { header } of left)
    scope.problems.push(
      error('link-loop', header, 'This column looks up its values in a loop, so it gets none.', {
        hint: 'Write the values themselves in one of the columns.',
      }),
    );
}

function resolveLookup(scope: Scope, { field, by, cells }: Lookup): void {
  const { target } = field;
  if (!target || !by.model) return;
  const index = new Indexes(scope).by([by]);
  const owner = show(by.owner.model.name);
  for (const { record, node } of cells) {
    const wanted = checkValue(scope, by, node);
    if (wanted === undefined) continue;
    const found = index.records.get(identityOf(wanted, by.model.type));
    const value = found?.cells[target.index];
    if (!found && index.complete) {
      const message = `No record of ${owner} has the ${show(by.model.name)} ${show(node.text)}.`;
      scope.problems.push(error('unknown-record', node, message, { hint: 'Add that record, or change this cell.' }));
    } else if (value !== undefined && !isValue(value)) {
      const message = `That record of ${owner} gives no value for ${show(target.name ?? '')}.`;
      scope.problems.push(
        error('empty-link', node, message, { hint: 'Give it one, so that this row can refer to it.' }),
      );
    } else if (value !== undefined && meetsConstraints(scope, field, value, node)) record.cells[field.index] = value;
  }
}

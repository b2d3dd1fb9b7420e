import { spellAddress } from '../../sql/definitions';
import { isSameName } from '../../sql/names';
import { needsOf } from '../../sql/needs';
import { as } from '../../sql/nodes';
import { inDependencyOrder } from '../../sql/order';
import { Providers } from '../../sql/providers';
import { error } from '../../syntax/problem';
import { oncePerNode } from '../../sql/parse-cache';
import type { Scope, StatementSymbol } from '../symbols';
import { isCatalogType } from '../types/table';

const MOST_NAMED = 5;

const needsOfQuery = oncePerNode((node) => {
  const query = (as('ViewStmt', node) ?? as('CreateTableAsStmt', node))?.query;
  return query ? needsOf(query) : [];
});

function readsItself({ node, address }: StatementSymbol): boolean {
  return (
    !!address &&
    needsOfQuery(node).some(
      (need) => need.space === 'relation' && isSameName(need, address) && !isCatalogType(need.name),
    )
  );
}

/** Refuses objects that need each other, since no order creates them. */
export function checkLoops(scope: Scope): void {
  const reported = new Set<StatementSymbol>();
  const onLoop = (ring: StatementSymbol[]): void => {
    const [first] = ring;
    if (!first || reported.has(first)) return;
    reported.add(first);
    const names = ring.slice(0, MOST_NAMED).flatMap(({ address }) => (address ? spellAddress(address) : []));
    const chain = [...names, ring.length > MOST_NAMED ? '…' : names[0]].join(' → ');
    const hint =
      'Remove one of these dependencies. Names in the body of a PL/pgSQL function do not count as dependencies.';
    scope.problems.push(error('sql-loop', first.span, `These objects need each other in a loop: ${chain}`, { hint }));
  };
  for (const statement of scope.statements) if (readsItself(statement)) onLoop([statement]);
  inDependencyOrder(scope.statements, { needs: new Providers(scope.statements).needs, onLoop });
}

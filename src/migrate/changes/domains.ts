import type { Domain } from '../../catalog/model';
import { mapBoth, Pairs } from '../pairs';
import { isSameExpression } from './columns';
import { mentionsAny, usesOf } from './expressions';
import type { DomainChange, TypeChange } from './model';
import type { PartContext } from './parts';

export function compareDomains(
  change: TypeChange<Domain>,
  { spell, changedTypes, changedObjects }: PartContext,
): DomainChange {
  const isStale = (sql: string | undefined): boolean =>
    sql !== undefined && (mentionsAny(sql, changedTypes) || usesOf(sql).some((key) => changedObjects.has(key)));
  const checks = mapBoth(change, (domain) => domain.checks);
  const free = { ...checks, old: checks.old.filter(({ expression }) => !isStale(expression)) };
  const pairs = new Pairs<Domain['checks'][number]>();
  for (const byName of [true, false])
    pairs.offerAlike(
      free,
      (part, side) => `${byName && part.name}\0${spell({ kind: 'expression', sql: part.expression, side, part })}`,
    );
  for (const pair of pairs.among(checks.new)) if (pair.new.notValid && !pair.old.notValid) pairs.separate(pair);
  const defaults = mapBoth(change, (domain) => domain.default);
  return {
    ...change,
    checks: pairs.sort(checks),
    changesDefault: !isSameExpression(defaults, change, spell) || isStale(defaults.old),
  };
}

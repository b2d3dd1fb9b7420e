import type { ColumnRef, Node } from 'libpg-query';
import { as, builtInName, strings } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import type { FieldSymbol, Scope } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import type { Parsed } from './parse';

/** The day or the hour of an instant depends on the session's time zone, so Postgres cannot store or index it. */
export function checkTimeZones(
  scope: Scope,
  parsed: Parsed,
  nodes: readonly Node[],
  columns: ReadonlyMap<ColumnRef | undefined, FieldSymbol>,
): boolean {
  for (const node of nodes) {
    const column = as('ColumnRef', readInZone(node));
    const model = columns.get(column)?.model;
    if (!model || model.array || behaviourOf(model.type).kind !== 'timestamptz') continue;
    const message = `This reads ${show(model.name)} in the session's time zone, so Postgres cannot store or index it.`;
    const hint = `Name the zone: (${spellName(model.name)} at time zone 'UTC')`;
    scope.problems.push(error('invalid-expression', parsed.spanAt(column?.location), message, { hint }));
    return false;
  }
  return true;
}

function readInZone(node: Node): Node | undefined {
  const cast = as('TypeCast', node);
  if (cast)
    return /^(date|time|timestamp|text|varchar)$/.test(strings(cast.typeName?.names).at(-1) ?? '')
      ? cast.arg
      : undefined;
  const call = as('FuncCall', node);
  const form = `${builtInName(call)}/${call?.args?.length}`;
  return /^(date\/1|(date_trunc|date_part|extract)\/2)$/.test(form) ? call?.args?.at(-1) : undefined;
}

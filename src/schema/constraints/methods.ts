import { show, type Span } from '../../syntax/problem';
import type { IndexClause } from '../clauses/index-clause';
import { describeFieldType } from '../inspect';
import type { Field, IndexConstraint } from '../model';
import { creates, hasExtension, hasUnknownExtension } from '../sql-lines/provided';
import type { Scope } from '../symbols';
import { isUnordered, isVerbatimJson, shapeOf } from '../types/traits';
import type { Item } from './items';
import { checkClassFits } from './operator-classes';
import { refuseConstraint } from './refuse';

type Ability = 'unique' | 'order' | 'include' | 'several' | 'exclude';

interface Method {
  readonly can: readonly Ability[];
  readonly parameters: readonly string[];
}

/** Postgres's own index methods. */
export const METHODS: ReadonlyMap<string, Method> = new Map<string, Method>([
  [
    'btree',
    {
      can: ['unique', 'order', 'include', 'several', 'exclude'],
      parameters: ['fillfactor', 'deduplicate_items', 'vacuum_cleanup_index_scale_factor'],
    },
  ],
  ['hash', { can: ['exclude'], parameters: ['fillfactor'] }],
  ['gist', { can: ['include', 'several', 'exclude'], parameters: ['fillfactor', 'buffering'] }],
  ['spgist', { can: ['include', 'exclude'], parameters: ['fillfactor'] }],
  ['gin', { can: ['several'], parameters: ['fastupdate', 'gin_pending_list_limit'] }],
  ['brin', { can: ['several'], parameters: ['pages_per_range', 'autosummarize'] }],
]);

const REFUSALS: Readonly<Record<Ability, string>> = {
  unique: 'cannot be unique',
  order: 'cannot have a sort order',
  include: 'cannot include further fields',
  several: 'can have only one item',
  exclude: 'cannot be used for an exclusion constraint',
};

/** Refuses what the index's method cannot do. */
export function checkMethod(
  scope: Scope,
  { kind, method = 'btree', parameters }: IndexConstraint,
  { places }: IndexClause,
  items: readonly Item[],
  span: Span,
): void {
  const place = places.using ?? span;
  const known = METHODS.get(method);
  if (!known) {
    const hint = `The methods are ${[...METHODS.keys()].join(', ')}. Others need their extension@.`;
    if (!hasUnknownExtension(scope)) refuseConstraint(scope, place, `There is no index method ${show(method)}.`, hint);
    return;
  }
  const wanted: Record<Ability, Span | undefined> = {
    unique: kind === 'index' || kind === 'exclusion' ? undefined : place,
    exclude: kind === 'exclusion' ? place : undefined,
    order: items.find(({ clause }) => clause.order ?? clause.nulls)?.clause.span,
    include: places.include,
    several: items[1]?.clause.span,
  };
  for (const [ability, at] of Object.entries(wanted) as [Ability, Span | undefined][]) {
    if (at && !known.can.includes(ability))
      return refuseConstraint(scope, at, `A ${method} index ${REFUSALS[ability]}.`, 'Choose another index method.');
  }
  const names = parameters?.map((text) => text.replace(/ = .*|"/gs, '').toLowerCase());
  const unknown = names?.find((name) => !known.parameters.includes(name));
  if (unknown !== undefined) {
    const hint = `It has ${known.parameters.join(', ')}.`;
    return refuseConstraint(scope, places.with ?? span, `A ${method} index has no parameter ${show(unknown)}.`, hint);
  }
  const filled = Number(/^fillfactor = '?(\d+)/im.exec(parameters?.join('\n') ?? '')?.[1]);
  if (filled < 10 || filled > 100)
    return refuseConstraint(scope, places.with ?? span, 'A fillfactor is a percentage from 10 to 100.', 'Change it.');
  for (const { clause, field, type } of items) {
    const before = scope.problems.length;
    if (field?.model && !clause.operatorClass) checkIndexable(scope, field.model, method, clause.span);
    if (scope.problems.length === before) checkClassFits(scope, clause, method, type);
  }
}

/** Refuses a field whose type has no default operator class for the method. */
export function checkIndexable(scope: Scope, field: Field, method: string, span: Span): void {
  const hint = indexingHint(scope, field, method);
  if (!hint || creates(scope, 'OPERATOR CLASS')) return;
  const message = `${show(field.name)} is ${describeFieldType(field)}, which has no default operator class for a ${method} index.`;
  refuseConstraint(scope, span, message, hint);
}

function indexingHint(scope: Scope, field: Field, method: string): string | undefined {
  const { type, array } = shapeOf(field);
  if (array) return undefined;
  if (method === 'btree' && isUnordered(field.type))
    return 'Its values have no order. Choose another method or type, or index an expression.';
  if (type.kind === 'native') return undefined;
  if (isVerbatimJson(field.type)) return 'Use :json, which is JSONB.';
  if (method === 'spgist' && type.kind !== 'text' && !hasUnknownExtension(scope)) return 'Choose another method.';
  if (type.kind === 'json' && (method === 'gist' || method === 'brin') && !hasUnknownExtension(scope))
    return 'Use gin.';
  if (type.kind === 'json' || (method !== 'gin' && method !== 'gist')) return undefined;
  if (hasExtension(scope, `btree_${method}`) || hasUnknownExtension(scope)) return undefined;
  const search = type.kind === 'text' ? `, or for a text search give it the operator class ${method}_trgm_ops` : '';
  return `Add the line extension@ btree_${method}${search}.`;
}

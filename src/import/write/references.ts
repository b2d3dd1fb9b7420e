import type { Constraint, ForeignKey, Index, Key, Table } from '../../catalog/model';
import { ACTIONS, defaultActions } from '../../schema/fields/references';
import type { Action, Deferral } from '../../schema/model';
import type { Annotation } from './lines';

/** The schema's defaults for references. */
export interface ReferenceDefaults {
  readonly onDelete?: Action | undefined;
  readonly onUpdate?: Action | undefined;
  readonly deferrable?: Deferral | undefined;
}

/** A foreign key that a field could be a reference for. */
export interface Candidate {
  readonly key: ForeignKey;
  readonly isRequired: boolean;
  readonly isNamed: boolean;
}

export interface Reference {
  readonly mark: '{' | '~';
  readonly annotations: readonly Annotation[];
}

/** Undefined where one `foreignKey@` is shorter, or where an annotation would only say what SQL does anyway. */
export function referenceFor(
  { key, isRequired, isNamed }: Candidate,
  defaults: ReferenceDefaults,
): Reference | undefined {
  const possible = (action: Action | undefined): Action | undefined =>
    isRequired && action === 'set null' ? undefined : action;
  const [first, second] = (
    key.onDelete === 'cascade' ? (['parent', 'lookup'] as const) : (['lookup', 'parent'] as const)
  ).map((kind): Reference | undefined => {
    const usual = defaultActions(kind, isRequired);
    const onDelete = (kind === 'lookup' ? possible(defaults.onDelete) : undefined) ?? usual.onDelete;
    const onUpdate = possible(defaults.onUpdate) ?? usual.onUpdate;
    const annotations: Annotation[] = [];
    if (key.onDelete !== onDelete) annotations.push(['onDelete', key.onDelete]);
    if (key.onUpdate !== onUpdate) annotations.push(['onUpdate', key.onUpdate]);
    if (key.deferrable !== defaults.deferrable) annotations.push(['deferrable', key.deferrable ?? 'false']);
    const isShort =
      annotations.length + Number(isNamed) <= 1 &&
      !annotations.some(([, value]) => value === 'no action' || value === 'false');
    return isShort ? { mark: kind === 'parent' ? '{' : '~', annotations } : undefined;
  });
  return first && second && second.annotations.length < first.annotations.length ? second : (first ?? second);
}

/** Those that give the fewest lines, and among those the most references. */
export function bestDefaults(candidates: readonly Candidate[]): ReferenceDefaults {
  const kinds = new Map<string, { candidate: Candidate; count: number }>();
  for (const candidate of candidates) {
    const { key, isRequired, isNamed } = candidate;
    const kind = [key.onDelete, key.onUpdate, key.deferrable, isRequired, isNamed].join();
    kinds.set(kind, { candidate, count: (kinds.get(kind)?.count ?? 0) + 1 });
  }
  const actions = [undefined, ...ACTIONS];
  const choices = actions.flatMap((onDelete) =>
    actions.flatMap((onUpdate) =>
      ([undefined, 'deferred', 'immediate'] as const).map((deferrable) => ({ onDelete, onUpdate, deferrable })),
    ),
  );
  const costOf = (defaults: ReferenceDefaults): number => {
    let cost = Object.values(defaults).filter(Boolean).length;
    for (const { candidate, count } of kinds.values()) {
      const reference = referenceFor(candidate, defaults);
      cost += count * (reference ? reference.annotations.length + Number(candidate.isNamed) : FOREIGN_KEY_COST);
    }
    return cost;
  };
  return choices
    .map((defaults) => ({ defaults, cost: costOf(defaults) }))
    .reduce((best, next) => (next.cost < best.cost ? next : best)).defaults;
}

/** In lines. A `foreignKey@` is a long one, and says less on the table's own line. */
const FOREIGN_KEY_COST = 1.5;

/** How a table's foreign keys get their indexes if the schema indexes references. */
export interface Indexing {
  /** Those that then need no line. */
  readonly implied: ReadonlySet<Index>;
  /** The columns that then need `index@ false`. */
  readonly unindexed: ReadonlySet<string>;
}

/** Whether it has nothing but its columns. */
export function isPlain({ elements, method, include, nullsNotDistinct, parameters, where }: Key | Index): boolean {
  const isBare = elements.every(
    ({ expression, collation, operatorClass, descending, nulls }) =>
      !(expression ?? collation ?? operatorClass ?? descending ?? nulls),
  );
  return isBare && !(method ?? include ?? nullsNotDistinct ?? parameters ?? where);
}

/** `parts` are those that the table's own lines say. */
export function indexingOf(parts: readonly (Constraint | Index)[], unnamed: ReadonlySet<Constraint | Index>): Indexing {
  const keys = parts
    .filter((part) => part.kind === 'foreign key')
    .toSorted((a, b) => b.columns.length - a.columns.length);
  const indexes = parts.filter((part): part is Key | Index => 'elements' in part && !part.where && !part.method);
  const columnsOf = ({ elements }: Key | Index): (string | undefined)[] => elements.map(({ column }) => column);
  const implied = new Map<Index, ForeignKey>();
  const unindexed = new Set<string>();
  for (const key of keys) {
    const { columns } = key;
    const [index, ...others] = indexes.filter((other) =>
      columns.every((column) => columnsOf(other).slice(0, columns.length).includes(column)),
    );
    if (!index && !columns.some((column) => unindexed.has(column))) unindexed.add(columns.at(-1) ?? '');
    const isItsOwn =
      index?.kind === 'index' && !index.unique && isPlain(index) && columnsOf(index).join('\0') === columns.join('\0');
    if (isItsOwn && others.length === 0 && unnamed.has(index)) implied.set(index, key);
  }
  for (const [index, { columns }] of implied)
    if (columns.some((column) => unindexed.has(column))) implied.delete(index);
  return { implied: new Set(implied.keys()), unindexed };
}

export function canBeReference(key: ForeignKey, table: Table, target: Table): boolean {
  const [column, other] = [
    table.columns.find(({ name }) => name === key.columns[0]),
    target.columns.find(({ name }) => name === key.targetColumns[0]),
  ];
  const actions = [key.onDelete, key.onUpdate];
  if (!column || !other || column === other || key.columns.length > 1 || (column.sequence && !column.sequence.identity))
    return false;
  if (key.matchFull || key.notValid || key.setColumns || actions.includes('set default')) return false;
  return !(column.notNull && actions.includes('set null')) && !column.type.endsWith(']');
}

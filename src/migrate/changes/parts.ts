import type { Column, ForeignKey, Index, Key, Part, Table } from '../../catalog/model';
import { nameKey } from '../../sql/names';
import { mapBoth, Pairs, type Both, type Side } from '../pairs';
import { byNames, type Spelling } from '../spelling';
import { isConverted, isRetyped } from './columns';
import { mentionsAny, withRenamedColumns } from './expressions';
import type { Match } from './match';
import type { ColumnChange, PartChanges, TableChange, TablePart } from './model';
import { columnNamed, underNewNames } from './references';
import {
  expressionsOf,
  listedColumns,
  mayPassFor,
  namesOfPart,
  partsOf,
  uniqueColumns,
  usesOfPart,
} from './table-parts';

export type TableShape = Omit<TableChange, 'parts'>;

export interface PartContext {
  readonly match: Match;
  readonly spell: Spelling;
  readonly inherited: ReadonlySet<Part>;
  readonly changedTypes: ReadonlySet<string>;
  /** The keys of the functions and other objects that are dropped, or mean something else now. */
  readonly changedObjects: ReadonlySet<string>;
}

/** Pairs constraints and indexes by what they are. Of several that are alike, those of one name go together. */
export function compareParts(tables: readonly TableShape[], context: PartContext): TableChange[] {
  const pairs = new Pairs<TablePart>();
  const byOld = new Map(tables.map((table) => [table.old, table]));
  const columnsOf = new Map(
    tables.map((table) => [table, new Map(table.columns.kept.map((each) => [each.old.name, each]))]),
  );
  const changeOf = (table: TableShape | undefined, name: string): ColumnChange | undefined =>
    table && columnsOf.get(table)?.get(name);

  /** Whether the key or the unique index that an old foreign key depends on stays in place. */
  const isTargetKept = (key: ForeignKey): boolean => {
    const target = context.match.tableNamed.old(key.target);
    if (!target) return true;
    const wanted = key.targetColumns.toSorted().join('\0');
    const supports = partsOf(target).filter((part) => uniqueColumns(part)?.sort().join('\0') === wanted);
    return byOld.get(target)?.isReplaced === false && supports.every((part) => pairs.newOf(part));
  };
  const keepsTargetTypes = (key: ForeignKey): boolean => {
    const target = context.match.tableNamed.old(key.target);
    const changes = key.targetColumns.flatMap((name) => changeOf(target && byOld.get(target), name) ?? []);
    return !changes.some(isRetyped);
  };

  const pairUp = (
    table: TableShape,
    isWanted: (part: TablePart) => boolean,
    canStay: (part: TablePart) => boolean,
  ): void => {
    if (table.isReplaced) return;
    const parts = {
      old: partsOf(table.old).filter(isWanted).filter(canStay),
      new: partsOf(table.new).filter(isWanted),
    };
    if (parts.old.length === 0 || parts.new.length === 0) return;
    const signatures = signaturesOf(parts, table, context);
    pairs.offerAlike(parts, (part) => `${part.name}\0${signatures.get(part)}`);
    pairs.offerAlike(parts, (part) => signatures.get(part) ?? '');
    // A constraint can be validated, but not the other way round.
    for (const pair of pairs.among(parts.new)) if (isNotValid(pair.new) && !isNotValid(pair.old)) pairs.separate(pair);
    // A parent's new index would take over one that a partition has like it, so that is recreated afterwards.
    const copies = parts.new.filter((part) => context.inherited.has(part) && !pairs.oldOf(part));
    for (const pair of copies.length > 0 ? pairs.among(parts.new) : [])
      if (!context.inherited.has(pair.new) && mayPassFor(pair.new, copies)) pairs.separate(pair);
  };
  for (const table of tables)
    pairUp(
      table,
      ({ kind }) => kind !== 'foreign key',
      (part) => canStay(part, table.old, (name) => changeOf(table, name), context),
    );
  for (const table of tables) {
    const keepsColumns = (key: ForeignKey): boolean =>
      key.columns.map((name) => changeOf(table, name)).every((change) => change && !isRetyped(change));
    pairUp(
      table,
      ({ kind }) => kind === 'foreign key',
      (key) => key.kind === 'foreign key' && keepsColumns(key) && keepsTargetTypes(key) && isTargetKept(key),
    );
  }

  return tables.map((table) => {
    const sorted = pairs.sort(mapBoth(table, partsOf));
    // A foreign key would hold on to a target that goes before its own column does.
    const isImplied = (part: TablePart): boolean =>
      listedColumns(part).some((name) => !changeOf(table, name)) && (part.kind !== 'foreign key' || isTargetKept(part));
    const parts: PartChanges = { ...sorted, implied: new Set(sorted.dropped.filter(isImplied)) };
    return { ...table, parts };
  });
}

export function isNotValid(part: TablePart): boolean {
  return 'notValid' in part && part.notValid === true;
}

/** Postgres keeps an expression parsed, so one that reads a converted column is recreated from its text. */
function canStay(
  part: TablePart,
  table: Table,
  changeOf: (name: string) => ColumnChange | undefined,
  { changedTypes, changedObjects }: PartContext,
): boolean {
  const listed = listedColumns(part).map(changeOf);
  if (listed.includes(undefined)) return false;
  const isRetypedHere = listed.some((change) => change && isRetyped(change));
  if (part.kind === 'check' && part.column !== undefined) return !isRetypedHere;
  if (changedObjects.size > 0 && usesOfPart(part).some((key) => changedObjects.has(key))) return false;
  if ('elements' in part && isRetypedHere) {
    const isTied = part.elements.some((each) => each.operatorClass ?? each.collation ?? each.operator);
    if (isTied || part.method !== undefined) return false;
  }
  const expressions = expressionsOf(part);
  if (expressions.length === 0) return true;
  const isChanged = (column: Column | undefined): boolean => {
    const change = column && changeOf(column.name);
    return column !== undefined && (!change || isConverted(change) || change.renamedValues !== undefined);
  };
  return (
    !expressions.some((sql) => mentionsAny(sql, changedTypes)) &&
    ![...new Set(namesOfPart(part))].some((name) => isChanged(columnNamed(table, name)))
  );
}

export function renamedColumns({ columns }: Pick<TableShape, 'columns'>): Map<string, string> {
  return new Map(
    columns.kept.filter((each) => each.old.name !== each.new.name).map((each) => [each.old.name, each.new.name]),
  );
}

/** What each part does, in the new names of columns and tables. */
function signaturesOf(
  parts: Both<readonly TablePart[]>,
  table: TableShape,
  context: PartContext,
): Map<TablePart, string> {
  const renamed = renamedColumns(table);
  const signature = (part: TablePart, side: Side): unknown => {
    const column = (name: string): string => (side === 'old' ? (renamed.get(name) ?? name) : name);
    const expression = (sql: string): string =>
      context.spell({ kind: 'expression', sql: side === 'old' ? withRenamedColumns(sql, renamed) : sql, side, part });
    if (part.kind === 'check') return [expression(part.expression), !part.noInherit, !part.notEnforced];
    if (part.kind !== 'foreign key') return indexSignature(part, column, expression);
    const key = side === 'old' ? underNewNames(part, table.old, context.match) : part;
    const flags = [key.matchFull, key.hasPeriod, key.notEnforced].map(Boolean);
    return [
      key.columns,
      nameKey(key.target),
      key.targetColumns,
      key.onUpdate,
      key.onDelete,
      key.setColumns,
      key.deferrable,
      flags,
    ];
  };
  const entries = mapBoth(parts, (list, side) =>
    list.map((part) => {
      const followsParent = context.inherited.has(part) && !table.isDetached;
      return [part, JSON.stringify([part.kind, followsParent, signature(part, side)])] as const;
    }),
  );
  return new Map([...entries.old, ...entries.new]);
}

function indexSignature(
  part: Key | Index,
  column: (name: string) => string,
  expression: (sql: string) => string,
): unknown {
  return [
    part.kind === 'index' ? part.unique : [part.deferrable, !part.withoutOverlaps],
    part.elements.map((each) => [
      each.column === undefined ? [expression(each.expression ?? '')] : column(each.column),
      [each.collation, each.operatorClass, each.operator].map(byNames),
      !each.descending,
      each.nulls,
    ]),
    part.method ?? 'btree',
    part.include?.map(column) ?? [],
    !part.nullsNotDistinct,
    part.parameters?.map(byNames) ?? [],
    part.where && expression(part.where),
  ];
}

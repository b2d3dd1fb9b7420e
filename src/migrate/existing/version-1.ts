// A version 1 file cannot say most of what a database can hold. What it cannot say is left as it is.
import type { Catalog, Column, Table } from '../../catalog/model';
import { EMPTY_CATALOG } from '../../catalog/model';
import { withRenamedColumns } from '../changes/expressions';
import { parentsOf } from '../changes/families';
import type { TablePart } from '../changes/model';
import { listedColumns, partsOf, uniqueColumns } from '../changes/table-parts';
import { nameKey } from '../../sql/names';
import { isLeftOver } from '../spare-names';
import { change, type Sides, type TablePair } from './sides';

const hasKey = ({ constraints: [first] }: Table): boolean => first?.kind === 'primary key';

/** Theirs without the kinds of objects and tables that version 1 lacks. Ours gets the options that it cannot state. */
export function limitToVersion1(theirs: Catalog, pairs: readonly TablePair[]): Catalog {
  const paired = new Set(pairs.map((pair) => pair.theirs));
  const isPlain = (table: Table): boolean =>
    hasKey(table) && table.partitionBy === undefined && parentsOf(table).length === 0;
  const tables = theirs.tables.filter((table) => paired.has(table) || isPlain(table));
  const names = new Map(pairs.map((pair) => [nameKey(pair.theirs), pair.ours]));
  for (const pair of pairs) {
    const renamed = new Map(
      pair.columns.flatMap((each) => (each.ours.name === each.theirs.name ? [] : [[each.theirs.name, each.ours.name]])),
    );
    for (const column of pair.columns) keepColumnOptions(column, renamed);
    // To the file, a partition or a child is a table like any other.
    const { partitionBy } = pair.theirs;
    change(pair.theirs, {
      columns: [...new Set([...pair.columns.map((each) => each.theirs), ...pair.theirs.columns])],
    });
    change(pair.theirs, { settings: undefined, partitionOf: undefined, inherits: undefined });
    change(pair.ours, { partitionBy: partitionBy && withRenamedColumns(partitionBy, renamed) });
    keepPartOptions(pair, renamed, names);
  }
  return { ...EMPTY_CATALOG, enums: theirs.enums.filter(({ values }) => values.length > 0), tables };
}

function keepColumnOptions({ ours, theirs }: Sides<Column>, renamed: ReadonlyMap<string, string>): void {
  const { sequence, computed, collation, settings, notNullName } = theirs;
  change(ours, { collation, settings, notNullName });
  if (computed && ours.default === undefined && !ours.sequence)
    change(ours, { computed: { ...computed, expression: withRenamedColumns(computed.expression, renamed) } });
  if (sequence && (ours.sequence ?? (sequence.identity && ours.default === undefined)))
    change(ours, { sequence: { ...sequence, origin: ours.origin } });
  // A sequence that the column does not own generates the key as well.
  else if (ours.sequence && theirs.default?.startsWith('nextval('))
    change(ours, { sequence: undefined, default: theirs.default });
}

function keepPartOptions(
  { ours, theirs }: TablePair,
  renamed: ReadonlyMap<string, string>,
  names: ReadonlyMap<string, Table>,
): void {
  const outline = (part: TablePart, rename = (name: string): string => name): string => {
    const columns = 'elements' in part ? part.elements.map(({ column = '' }) => column) : listedColumns(part);
    return [part.kind === 'index' && part.unique ? 'unique' : part.kind, ...columns.map(rename)].join('\0');
  };
  const inOurNames = (name: string): string => renamed.get(name) ?? name;
  // One that is not valid and has our own name is left from an online push, which has yet to validate it.
  const ownNames = new Set(ours.constraints.map(({ name }) => name));
  const free = new Set(
    partsOf(theirs).filter((part) => part.kind !== 'check' && (!('elements' in part) || isPlainIndex(part))),
  );
  for (const own of partsOf(ours)) {
    const match = [...free].find((part) => !isLeftOver(part) && outline(part, inOurNames) === outline(own));
    if (!match) continue;
    free.delete(match);
    const { comment } = match;
    if (
      match.kind === 'foreign key' &&
      own.kind === 'foreign key' &&
      nameKey(names.get(nameKey(match.target)) ?? match.target) === nameKey(own.target)
    ) {
      const { deferrable, matchFull, notEnforced } = match;
      const notValid = ownNames.has(match.name) ? undefined : match.notValid;
      change(own, { deferrable, matchFull, notValid, notEnforced, comment });
      for (const event of ['onUpdate', 'onDelete'] as const)
        if (match[event] === 'set default') change(own, { [event]: 'set default' });
    } else if ('elements' in match && 'elements' in own) {
      const { kind, parameters, nullsNotDistinct, include } = match;
      Object.assign(own, { kind, parameters, nullsNotDistinct, include: include?.map(inOurNames), comment });
      Object.assign(own, match.kind === 'index' ? { unique: match.unique } : { deferrable: match.deferrable });
    }
  }
  // A unique index in the database is accepted for a unique field.
  const parts = partsOf(ours);
  change(ours, {
    constraints: parts.filter((part) => part.kind !== 'index'),
    indexes: parts.filter((part) => part.kind === 'index'),
  });
  for (const check of theirs.constraints)
    if (check.kind === 'check')
      change(check, {
        comment: undefined,
        notValid: ownNames.has(check.name) ? check.notValid : undefined,
        noInherit: undefined,
        notEnforced: undefined,
      });
}

function isPlainIndex({ kind, method, where, elements }: Extract<TablePart, { elements: unknown }>): boolean {
  const isPlain = elements.every(
    (each) => each.column !== undefined && !(each.descending ?? each.nulls ?? each.collation ?? each.operatorClass),
  );
  return isPlain && kind !== 'exclusion' && (method ?? where) === undefined;
}

/** Whether a version 1 file could have declared it. `tables` are the keys of those that the file manages. */
export function isSayable(part: TablePart, tables: ReadonlySet<string>): boolean {
  if (part.kind === 'check' || isLeftOver(part)) return true;
  if (part.kind === 'foreign key')
    return part.columns.length === 1 && !part.deferrable && tables.has(nameKey(part.target));
  if (part.kind === 'primary key') return true;
  const hasOptions = (part.include ?? part.parameters ?? part.nullsNotDistinct) !== undefined;
  return isPlainIndex(part) && !hasOptions && (part.kind === 'index' ? !uniqueColumns(part) : !part.deferrable);
}

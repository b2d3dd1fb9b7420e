import type { Cell } from '../model';
import type { Draft, Scope, TableSymbol } from '../symbols';
import { isSheet, type Batch } from './batches';
import type { FilledBatch } from './filled';
import type { Integrity, Passed } from './integrity';
import { headerSignature, rulesOf, sharedRules, tableSignature } from './signatures';

// Two steps of the work on a table's records can be kept through an edit, even if the table has a new symbol.
// 1. Filling depends only on the records' text and on the table's signature. It is all or none, since keys count on.
// 2. The checks within the table depend on the same, on its rules, and on the values that links and lookups give.

interface FilledTable {
  readonly signature: string;
  readonly batches: readonly Batch[];
  /** One for each batch. */
  readonly results: readonly FilledBatch[];
  /** Those of the schema, and the table's own. */
  readonly rules: readonly string[];
  readonly linkedValues: readonly (Cell | undefined)[];
  readonly passed: Passed | undefined;
}

/** By the tables' names. */
export type FilledTables = ReadonlyMap<string, FilledTable>;

interface Entry extends Draft<FilledTable> {
  readonly batches: Batch[];
  readonly results: FilledBatch[];
  /** Set if its records are kept. */
  earlier?: FilledTable;
}

/** Decides what is kept from the last analysis, and what can be kept from this one. Its methods are called in their order. */
export class RecordReuse {
  private readonly entries = new Map<TableSymbol, Entry>();

  constructor(
    private readonly scope: Scope,
    batches: readonly Batch[],
    earlier: FilledTables | undefined,
  ) {
    for (const batch of batches) {
      if (!batch.table) continue;
      const entry = this.entries.get(batch.table) ?? entryFor(scope, batch.table);
      this.entries.set(batch.table, entry);
      entry.batches.push(batch);
      entry.signature += headerSignature(batch);
    }
    for (const [{ model }, entry] of this.entries) {
      const before = earlier?.get(model.name);
      if (before?.signature === entry.signature && areSame(entry.batches, before.batches, hasSameText))
        entry.earlier = before;
    }
  }

  keptFor({ table }: Batch): FilledBatch | undefined {
    const entry = table && this.entries.get(table);
    return entry?.earlier?.results[entry.results.length];
  }

  note({ table }: Batch, filled: FilledBatch): void {
    if (table) this.entries.get(table)?.results.push(filled);
  }

  /** The tables whose own checks have passed, and would again. Links and lookups must be resolved. */
  stillPassing(): Map<TableSymbol, Passed> {
    const passing = new Map<TableSymbol, Passed>();
    const shared = this.entries.size > 0 ? sharedRules(this.scope) : '';
    for (const [table, entry] of this.entries) {
      const { earlier } = entry;
      entry.rules = [shared, rulesOf(table)];
      entry.linkedValues = linkedValuesIn(entry.results);
      if (earlier?.passed && areSame(entry.rules, earlier.rules) && areSame(entry.linkedValues, earlier.linkedValues))
        passing.set(table, earlier.passed);
    }
    return passing;
  }

  toKeep({ passed, cleared }: Integrity): FilledTables {
    const tables = new Map<string, FilledTable>();
    for (const [table, { signature, batches, results, rules, linkedValues }] of this.entries) {
      // The hint of an error may depend on other tables' records.
      const hasError = results.some(({ problems }) => problems.some(({ problem }) => problem.severity === 'error'));
      // With a broken name, a CSV file may be read only in part.
      if (hasError || cleared.has(table) || this.scope.brokenNames.has(table.model.name)) continue;
      tables.set(table.model.name, { signature, batches, results, rules, linkedValues, passed: passed.get(table) });
    }
    return tables;
  }
}

function entryFor(scope: Scope, table: TableSymbol): Entry {
  return {
    signature: tableSignature(scope, table),
    batches: [],
    results: [],
    rules: [],
    linkedValues: [],
    passed: undefined,
  };
}

function areSame<Item>(
  a: readonly Item[],
  b: readonly Item[],
  isSame: (one: Item, other: Item) => boolean = Object.is,
): boolean {
  return a.length === b.length && a.every((item, index) => isSame(item, b[index] as Item));
}

/** An edit replaces the declarations or the CSV document that it touches. */
function hasSameText(a: Batch, b: Batch): boolean {
  return isSheet(a) ? isSheet(b) && a.document === b.document : !isSheet(b) && areSame(a.lines, b.lines);
}

function linkedValuesIn(results: readonly FilledBatch[]): (Cell | undefined)[] {
  const values: (Cell | undefined)[] = [];
  for (const { links, lookups } of results) {
    for (const { record, field } of links) values.push(record.cells[field.index]);
    for (const { field, cells } of lookups) for (const { record } of cells) values.push(record.cells[field.index]);
  }
  return values;
}

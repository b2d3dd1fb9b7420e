import { isBroken } from '../../syntax/declarations';
import { isComputed, knownAnnotation, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { isSheet, type Batch } from './batches';
import type { FilledBatch } from './filled';
import { isNumberedInRecords } from './generated-keys';

// Filling a table's records depends only on their text and on the table's signature. If an edit changes neither, the
// records are kept, even if the table has a new symbol. It is all or none for a table, since keys count on.

interface FilledTable {
  readonly signature: string;
  readonly batches: readonly { readonly source: Source; readonly filled: FilledBatch }[];
}

/** A batch's lines, or its CSV file. An edit replaces the objects that it touches. */
type Source = readonly object[];

/** By the tables' names. */
export type FilledTables = ReadonlyMap<string, FilledTable>;

/** Decides which records of the last analysis are kept, and which of this one can be. */
export class RecordReuse {
  private readonly tables = new Map<TableSymbol, { signature: string; readonly batches: Batch[] }>();
  private readonly kept = new Map<Batch, FilledBatch>();

  constructor(
    private readonly scope: Scope,
    batches: readonly Batch[],
    earlier: FilledTables | undefined,
  ) {
    for (const batch of batches) {
      if (!batch.table) continue;
      const own = this.tables.get(batch.table) ?? { signature: tableSignature(scope, batch.table), batches: [] };
      this.tables.set(batch.table, own);
      own.batches.push(batch);
      own.signature += headerSignature(batch);
    }
    for (const [{ model }, { signature, batches: present }] of this.tables) {
      const before = earlier?.get(model.name);
      if (before?.signature !== signature || before.batches.length !== present.length) continue;
      if (!present.every((batch, index) => isSame(sourceOf(batch), before.batches[index]?.source))) continue;
      present.forEach((batch, index) => {
        const filled = before.batches[index]?.filled;
        if (filled) this.kept.set(batch, filled);
      });
    }
  }

  keptFor(batch: Batch): FilledBatch | undefined {
    return this.kept.get(batch);
  }

  /** `cleared` are the tables whose cells a later check has changed. */
  toKeep(results: ReadonlyMap<Batch, FilledBatch>, cleared: ReadonlySet<TableSymbol>): FilledTables {
    const tables = new Map<string, FilledTable>();
    for (const [table, { signature, batches: present }] of this.tables) {
      // With a broken name, a CSV file may be read only in part.
      if (cleared.has(table) || this.scope.brokenNames.has(table.model.name)) continue;
      const batches = present.flatMap((batch) => {
        const filled = results.get(batch);
        // The hint of an error may depend on other tables' records.
        const isValid = filled?.problems.every(({ problem }) => problem.severity === 'warning');
        return filled && isValid ? { source: sourceOf(batch), filled } : [];
      });
      if (batches.length === present.length) tables.set(table.model.name, { signature, batches });
    }
    return tables;
  }
}

function sourceOf(batch: Batch): Source {
  return isSheet(batch) ? [batch.document] : batch.lines;
}

function isSame(source: Source, other: Source | undefined): boolean {
  return source.length === other?.length && source.every((part, index) => part === other[index]);
}

/** All that filling may read of a table. */
function tableSignature(scope: Scope, table: TableSymbol): string {
  return JSON.stringify([
    scope.schema.version,
    table.fields.map(fieldSignature),
    table.recordFields.map(({ index }) => index),
    knownAnnotation(table, 'columns') !== undefined,
    table.lostColumns,
    table.firstBrokenField,
  ]);
}

function fieldSignature(field: FieldSymbol): unknown[] {
  return [
    field.name,
    field.model,
    field.node.array,
    field.enum && [field.enum.model.values, isBroken(field.enum.declaration)],
    field.hasQuotedType,
    field.lostDefault,
    field.domain,
    field.matcher !== undefined,
    field.target !== undefined,
    field.foreignParts !== undefined,
    isComputed(field),
    isNumberedInRecords(field),
  ];
}

function headerSignature(batch: Batch): string {
  if (!isSheet(batch)) return '';
  const columns = batch.columns.map((column) => column && [column.field.index, column.by && fieldSignature(column.by)]);
  return JSON.stringify([batch.delimiter, batch.header.start, columns]);
}

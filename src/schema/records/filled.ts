import type { Problem, Span } from '../../syntax/problem';
import { shiftSpans } from '../../syntax/shift';
import type { Draft, FieldSymbol, Link, RecordSymbol, TableSymbol } from '../symbols';
import { isSheet, type Batch } from './batches';
import type { Sheet } from './csv';
import type { Lookup } from './csv/lookups';

/** All that filling a batch has added to the scope, so that a later analysis can add it again. */
export interface FilledBatch {
  readonly records: readonly Draft<RecordSymbol>[];
  readonly links: readonly Draft<Link>[];
  readonly lookups: readonly Draft<Lookup>[];
  readonly problems: readonly RecordProblem[];
  readonly patternSteps: number;
  /** Of a CSV file: the spans that its links and lookups hold, and where the file started when they were right. */
  readonly places: { readonly nodes: readonly Span[]; start: number } | undefined;
}

/** A problem whose spans count from the start of its record. */
export interface RecordProblem {
  readonly record: RecordSymbol;
  readonly problem: Problem;
}

export function placesIn(sheet: Sheet, links: readonly Link[], lookups: readonly Lookup[]): FilledBatch['places'] {
  const inLookups = lookups.flatMap(({ header, cells }) => [header].concat(cells.map(({ node }) => node)));
  return { nodes: inLookups.concat(links.map(({ name }) => name)), start: sheet.document.start };
}

/** Points what is kept at the present symbols and places, and empties the cells that other records had filled. */
export function rebind({ records, links, lookups, places }: FilledBatch, batch: Batch, table: TableSymbol): void {
  const columns = isSheet(batch) ? batch.columns : undefined;
  const fields = columns?.map((column) => column?.field) ?? table.recordFields;
  const present = (field: FieldSymbol): FieldSymbol => table.fields[field.index] ?? field;
  for (const record of records) {
    record.table = table;
    record.fields = fields;
  }
  for (const link of links) {
    link.field = present(link.field);
    link.record.cells[link.field.index] = undefined;
  }
  for (const lookup of lookups) {
    lookup.field = present(lookup.field);
    lookup.by = columns?.find((column) => column?.field === lookup.field)?.by ?? lookup.by;
    for (const { record } of lookup.cells) record.cells[lookup.field.index] = undefined;
  }
  if (!places || !isSheet(batch)) return;
  shiftSpans(places.nodes, batch.document.start - places.start);
  places.start = batch.document.start;
}

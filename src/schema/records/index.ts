import type { Scope } from '../symbols';
import { batchesOf } from './batches';
import { applyColumns } from './columns';
import { CsvReader } from './csv';
import { resolveLookups } from './csv/lookups';
import { Filler } from './fill';
import { checkIntegrity } from './integrity';
import { resolveLinks } from './links';
import { RecordReuse, type FilledTables } from './reuse';
import { applySync } from './sync';

/**
 * Fills in each table's records, and checks all that the database would. `earlier` is the result from before an edit.
 * Only the work within one table is reused. Links, lookups, references and `sync@` are always done again.
 */
export function checkRecords(scope: Scope, earlier: FilledTables | undefined): FilledTables | undefined {
  for (const table of scope.tables) if (table.annotations) applyColumns(scope, table);
  const csv = new CsvReader(scope);
  const batches = batchesOf(scope, csv);
  const reuse = new RecordReuse(scope, batches, earlier);
  const filler = new Filler(scope, csv);
  for (const batch of batches) {
    const kept = reuse.keptFor(batch);
    const filled = kept ? filler.restore(batch, kept) : filler.fill(batch);
    if (!filled) return undefined;
    reuse.note(batch, filled);
  }
  resolveLinks(scope);
  resolveLookups(scope, csv.lookups);
  const integrity = checkIntegrity(scope, reuse.stillPassing());
  applySync(scope);
  return reuse.toKeep(integrity);
}

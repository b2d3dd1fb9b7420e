import { qualifiedName } from '../../catalog/lower/context';
import type { Catalog } from '../../catalog/model';
import type { Schema } from '../../schema/model';
import { nameKey } from '../../sql/names';
import type { HistoryState } from './state';

/** What a history has built, without what the schema leaves to others. */
export function ownPart({ catalog, outline }: HistoryState, schema: Schema, wanted: Catalog): Catalog {
  const external = new Set(
    [...outline.tables, ...schema.tables]
      .filter((t) => t.external)
      .map(qualifiedName)
      .map(nameKey),
  );
  for (const table of wanted.tables) external.delete(nameKey(table));
  return { ...catalog, tables: catalog.tables.filter((table) => !external.has(nameKey(table))) };
}

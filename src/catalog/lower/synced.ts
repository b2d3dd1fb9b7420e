import { isValue } from '../../schema/inspect';
import type { Schema, Table } from '../../schema/model';
import type { Catalog, SyncedCell } from '../model';
import { postgresInput } from '../postgres/literal';
import { withLinks, type PlainRows } from '../synced';
import { qualifiedName } from './context';

/** A schema's catalog with its synced records. `seedsOf` says how to match those of a table that is synced only later. */
export function withSynced(catalog: Catalog, schema: Schema, seedsOf?: (table: Table) => Table['sync']): Catalog {
  const plain = schema.tables.flatMap((table): PlainRows | [] => {
    const sync = table.sync ?? seedsOf?.(table);
    if (!sync) return [];
    const sqlName = (name: string): string => table.fields.find((field) => field.name === name)?.sqlName ?? name;
    const rows = table.records.map((record) =>
      table.fields.map((field, index): SyncedCell => {
        const cell = record[index] ?? null;
        return isValue(cell) ? postgresInput(cell, field) : cell;
      }),
    );
    return {
      ...qualifiedName(table),
      by: sync.by.map(sqlName),
      columns: sync.fields.map(sqlName),
      given: table.fields.map((field) => field.sqlName),
      rows,
      source: table.sync ? 'records' : 'seeds',
    };
  });
  return plain.length === 0 ? catalog : { ...catalog, synced: withLinks(catalog.tables, plain) };
}

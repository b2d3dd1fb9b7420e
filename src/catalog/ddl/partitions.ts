import type { QualifiedName } from '../../sql/names';
import { quoteQualified } from '../../sql/quote';
import type { PartitionOf, Table } from '../model';

/** A table that can become a partition of this parent, and has no indexes yet. */
export function createLike(table: Table, parent: QualifiedName): string {
  const like = `LIKE ${quoteQualified(parent)} INCLUDING DEFAULTS INCLUDING CONSTRAINTS INCLUDING GENERATED`;
  const partitionBy = table.partitionBy === undefined ? '' : ` PARTITION BY ${table.partitionBy}`;
  return `CREATE TABLE ${quoteQualified(table)} (${like})${partitionBy};`;
}

export function attachPartition(table: QualifiedName, { parent, bound }: PartitionOf): string {
  return `ALTER TABLE ${quoteQualified(parent)} ATTACH PARTITION ${quoteQualified(table)} ${bound};`;
}

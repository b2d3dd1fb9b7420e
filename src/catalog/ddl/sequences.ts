import type { SequenceOptions } from '../../schema/model';
import { readSqlType } from '../../schema/types/sql-type';
import type { QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified, quoteQualifiedAsText } from '../../sql/quote';
import type { Column, ColumnSequence } from '../model';
import { postgresChoice } from '../names';

const SERIALS: ReadonlyMap<string, string> = new Map([
  ['int2', 'SMALLSERIAL'],
  ['int4', 'SERIAL'],
  ['int8', 'BIGSERIAL'],
]);

export function sequenceName(sequence: ColumnSequence, table: QualifiedName): QualifiedName {
  return { schema: table.schema, name: sequence.name };
}

export function sequenceOptions({ start, increment, min, max, cache, cycle }: SequenceOptions): string[] {
  const options: string[] = [];
  if (start !== undefined) options.push(`START WITH ${start}`);
  if (increment !== undefined) options.push(`INCREMENT BY ${increment}`);
  if (min !== undefined) options.push(`MINVALUE ${min}`);
  if (max !== undefined) options.push(`MAXVALUE ${max}`);
  if (cache !== undefined) options.push(`CACHE ${cache}`);
  if (cycle) options.push('CYCLE');
  return options;
}

export function createSequence(name: QualifiedName, type: string, options: SequenceOptions): string {
  return `${[`CREATE SEQUENCE ${quoteQualified(name)} AS ${type}`, ...sequenceOptions(options)].join(' ')};`;
}

export function ownSequence(name: QualifiedName, table: QualifiedName, column: string): string {
  return `ALTER SEQUENCE ${quoteQualified(name)} OWNED BY ${quoteQualified(table)}.${quoteName(column)};`;
}

export function nextValue(sequence: QualifiedName): string {
  return `nextval(${quoteQualifiedAsText(sequence)})`;
}

function hasUsualName(sequence: ColumnSequence, column: Column, table: QualifiedName): boolean {
  return sequence.name === postgresChoice(table.name, column.name, 'seq');
}

/** The serial type that would make just this column's sequence, if there is one. */
function serialType(sequence: ColumnSequence, column: Column, table: QualifiedName): string | undefined {
  const isPlain = sequence.type === undefined && column.notNull && sequenceOptions(sequence).length === 0;
  return isPlain && hasUsualName(sequence, column, table) ? SERIALS.get(readSqlType(column.type).name) : undefined;
}

/** `GENERATED … AS IDENTITY`, with its options. */
export function identityClause(sequence: ColumnSequence, column: Column, table: QualifiedName): string {
  const options = sequenceOptions(sequence);
  if (!hasUsualName(sequence, column, table))
    options.unshift(`SEQUENCE NAME ${quoteQualified(sequenceName(sequence, table))}`);
  const when = sequence.identity === 'always' ? 'ALWAYS' : 'BY DEFAULT';
  return `GENERATED ${when} AS IDENTITY${options.length > 0 ? ` (${options.join(' ')})` : ''}`;
}

/** A column's type, with what draws from its sequence. */
export function typeWithSequence(column: Column, table: QualifiedName): string {
  const { type, sequence } = column;
  if (!sequence) return type;
  if (sequence.identity) return `${type} ${identityClause(sequence, column, table)}`;
  return serialType(sequence, column, table) ?? `${type} DEFAULT ${nextValue(sequenceName(sequence, table))}`;
}

/** The statements before and after a new column whose sequence neither a serial type nor an identity can make. */
export function aroundColumn(column: Column, table: QualifiedName): { before: string; after: string } | undefined {
  const { sequence } = column;
  if (!sequence || sequence.identity || serialType(sequence, column, table)) return undefined;
  const name = sequenceName(sequence, table);
  return {
    before: createSequence(name, sequence.type ?? column.type, sequence),
    after: ownSequence(name, table, column.name),
  };
}

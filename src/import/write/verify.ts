import { lower } from '../../catalog/lower';
import type { Part, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { problemsFor } from '../../emit/compile';
import { analyzeSource } from '../../schema/source';
import { byteLength } from '../../syntax/bytes';
import type { DiagnosticCode } from '../../syntax/codes';
import { LIMITS } from '../../syntax/limits';
import { LineIndex } from '../../syntax/lines';
import type { Fix } from '../../syntax/problem';
import { foldSqlLines } from '../replay/fold';
import type { Row } from '../rows';
import type { Line } from './draft';
import { factsOf, type Fact } from './facts';
import { groupBy, Lookup } from './lookup';

/** Something that the compiler refuses, warns of, or does not give back. One without a part is about all of the text. */
export interface Fault {
  readonly kind: 'error' | 'warning' | 'difference';
  readonly code?: DiagnosticCode;
  readonly part: Part | Row | undefined;
  readonly table: Table | undefined;
  /** For a warning, the edit that says that the text is meant as it is. */
  readonly silence?: Fix | undefined;
  /** As a clause. */
  readonly reason: string;
}

const DIFFERS = 'CTS cannot reproduce it exactly';

/** Compiles the text of the lines, and compares the database that it gives with the facts that it should have. */
export async function faultsIn(
  lines: readonly Line[],
  text: string,
  wanted: readonly Fact[],
  hasNames: boolean,
  lookup: Lookup,
): Promise<Fault[]> {
  const tooLong = lines.filter((line) => line.text.length >= LIMITS.lineLength);
  if (tooLong.length > 0)
    return tooLong.map(({ part, table }) => ({
      kind: 'error',
      part,
      table,
      reason: 'a line of CTS holds at most 1 MiB',
    }));
  if (byteLength(text) > LIMITS.fileBytes)
    return [{ kind: 'error', part: undefined, table: undefined, reason: 'it is larger than 64 MiB' }];
  const analysis = await analyzeSource(text);
  const index = new LineIndex(text);
  const faults = problemsFor(analysis).map(({ severity, code, span, message, silence }): Fault => {
    const { line, column } = index.positionAt(span.start);
    const { part, table, members } = (code === 'limit' ? undefined : lines[line]) ?? {};
    const reason = message.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase()).replace(/\.$/, '');
    return {
      kind: severity,
      code,
      silence,
      part: members?.findLast(({ start }) => start <= column)?.part ?? part,
      table,
      reason,
    };
  });
  if (faults.some(({ kind }) => kind === 'error')) return faults;
  const schema = { ...analysis.schema, tables: analysis.schema.tables.map((table) => ({ ...table, records: [] })) };
  const found = groupBy(factsOf(new Lookup(foldSqlLines(lower(schema, POSTGRES))), hasNames), (fact) => fact.text);
  const missing = wanted.filter((fact) => !found.get(fact.text)?.pop());
  // An extra fact in a table is usually the changed form of a missing one, so it is not reported twice.
  const explained = new Set(missing.map(({ table }) => table));
  const extra = [...found.values()]
    .flat()
    .map(({ table }) => table && lookup.table(table))
    .filter((table) => !explained.has(table));
  return [
    ...faults,
    ...missing.map(({ part, table }): Fault => ({ kind: 'difference', part, table, reason: DIFFERS })),
    ...extra.map((table): Fault => ({ kind: 'difference', part: table, table, reason: DIFFERS })),
  ];
}

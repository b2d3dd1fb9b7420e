import { columnList } from '../../catalog/ddl/constraints';
import { inserts } from '../../catalog/ddl/rows';
import { INDENT } from '../../catalog/ddl/tables';
import type { Syntax } from '../../catalog/dialect';
import type { Table } from '../../catalog/model';
import { declarationOf } from '../../migrate/schemas/catalogs';
import type { Table as DeclaredTable } from '../../schema/model';
import type { Analysis } from '../../schema/resolve';
import { LineIndex } from '../../syntax/lines';
import { count } from '../../syntax/problem';
import { fileOf } from '../../syntax/source-file';
import type { Connection } from '../connection';
import { StatementError } from '../errors';
import { copiedFields, copyText } from './rows';

/** Fewer records load as fast with INSERT. */
const FEWEST_COPIED = 1000;

interface Copy {
  readonly sql: string;
  readonly table: DeclaredTable;
  readonly fields: readonly number[];
}

/** Loads the records of large tables with COPY. The script holds only the head of their INSERT. */
export class BulkLoader {
  private readonly copiesByHead = new Map<string, Copy>();

  constructor(
    private readonly connection: Connection,
    private readonly analysis: Analysis,
  ) {}

  /** For the script, in place of `inserts`. */
  readonly rowStatements = (lowered: Table, syntax: Syntax): string[] => {
    const table = declarationOf(lowered);
    const isLarge = table && 'records' in table && table.records.length >= FEWEST_COPIED;
    const fields = isLarge && this.connection.copy && copiedFields(table);
    if (!fields) return inserts(lowered, syntax);
    const names = fields.map((index) => lowered.columns[index]?.name ?? '');
    const target = `${syntax.quoteTable(lowered)} ${columnList(names, syntax)}`;
    const head = `INSERT INTO ${target} VALUES`;
    this.copiesByHead.set(head, { sql: `COPY ${target} FROM STDIN`, table, fields });
    const note = `-- The ${count(table.records.length, 'record')} are sent with COPY, and are not shown.`;
    return [`${head}\n${INDENT}${note}\n${INDENT};`];
  };

  /** Runs any statement of that script. */
  readonly execute = async (sql: string): Promise<unknown> => {
    const copy = this.copiesByHead.get(sql);
    if (!copy) return this.connection.query(sql);
    return this.connection.copy?.(copy.sql, copyText(copy.table, copy.fields)).catch((failure: unknown) => {
      throw failure instanceof StatementError ? Object.assign(failure, this.placeOf(failure, copy.table)) : failure;
    });
  };

  /** The record that the server has refused, if it tells: `COPY item, line 7: …`, with "line" in its own language. */
  private placeOf({ context = '' }: StatementError, table: DeclaredTable): { file: string; line: number } | undefined {
    const { scope } = this.analysis;
    const opening = `\nCOPY ${table.sqlName}, `;
    const start = `\n${context}`.indexOf(opening);
    const number = start < 0 ? undefined : /^\D*(\d+)/.exec(context.slice(start + opening.length - 1))?.[1];
    const record = scope.tables.find(({ model }) => model === table)?.records[Number(number) - 1];
    if (!record) return undefined;
    const { name = '<schema>', text, start: base } = fileOf(scope.files, record.declaration.start);
    return { file: name, line: new LineIndex(text).positionAt(record.declaration.start - base).line + 1 };
  }
}

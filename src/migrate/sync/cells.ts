import type { Column, SyncedCell } from '../../catalog/model';
import { isNumeric } from '../../schema/inspect';
import { ctsTypeOf, readSqlType } from '../../schema/types/sql-type';
import { quoteName, quoteText } from '../../sql/quote';

export const NULL = 'NULL';
export const DEFAULT = 'DEFAULT';

/** Gives a function that writes a column's cells as SQL, as its default would be written. */
export function literalsOf(column: Column | undefined): (cell: SyncedCell | undefined) => string {
  const sql = column && readSqlType(column.type);
  const type = sql && !sql.array ? ctsTypeOf(sql) : undefined;
  // A bare number would be compared with a real as a double, and not be equal.
  const isExact = type && isNumeric(type) && type.kind !== 'float';
  return (cell) => {
    if (typeof cell !== 'string') return cell === null ? NULL : DEFAULT;
    if (type?.kind === 'boolean' && /^(true|false)$/.test(cell)) return cell.toUpperCase();
    return isExact && /^-?\d+(\.\d+)?$/.test(cell) ? cell : quoteText(cell);
  };
}

export function condition(columns: readonly string[], values: readonly (string | undefined)[]): string {
  return columns
    .map((name, index) => `${quoteName(name)} ${values[index] === NULL ? 'IS' : '='} ${values[index]}`)
    .join(' AND ');
}

/** A row's values as SQL under the new names. A link is a query for its row's value. Rows share their `columns`. */
export class Values {
  constructor(
    private readonly columns: readonly string[],
    readonly list: readonly string[],
  ) {}

  get(column: string): string | undefined {
    return this.list[this.columns.indexOf(column)];
  }

  withNulls(columns: readonly string[]): Values {
    return new Values(
      this.columns,
      this.columns.map((name, index) => (columns.includes(name) ? NULL : (this.list[index] ?? NULL))),
    );
  }
}

import type { Node } from 'libpg-query';
import { ctsTypeOf, readSqlType, spellSqlType, type SqlType } from '../../../schema/types/sql-type';
import { arrayLiteral, readArrayLiteral } from '../../../schema/values/array-literal';
import { namesIn } from '../../../sql/lexer';
import { as, builtInName, literalText, withoutCasts } from '../../../sql/nodes';
import type { RawCell } from '../../rows';
import { lacksZone } from '../../values';
import type { Database } from '../database-state';
import {
  columnNamed,
  lineageOf,
  type ColumnState,
  type DomainState,
  type SequenceState,
  type TableState,
} from '../state';
import { parseExpression } from '../text/expressions';
import { typeName } from '../text/types';
import { constantOf } from './constants';

const NUMERIC_DATE = /^\s*(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)(?!\d)/;
/** Postgres takes a year of two digits to be the one that is nearest to 2020. */
const FIRST_SHORT_YEAR = 70;

/** The domains that a type goes through, from the outermost. */
function domainsOf(database: Database, type: string): DomainState[] {
  const domains: DomainState[] = [];
  for (
    let found = database.typeAt(typeName(type));
    found?.kind === 'domain' && !domains.includes(found);
    found = database.typeAt(typeName(found.type))
  )
    domains.push(found);
  return domains;
}

/** The type under all domains. */
export function baseTypeOf(database: Database, type: string): string {
  const types = [type, ...domainsOf(database, type).map((domain) => domain.type)].map(readSqlType);
  const base = types.at(-1);
  return base && types.length > 1 ? spellSqlType({ ...base, array: types.some(({ array }) => array) }) : type;
}

export function draw(sequence: SequenceState): string {
  sequence.next += sequence.increment;
  return String(sequence.next - sequence.increment);
}

export function defaultCell(database: Database, table: TableState, column: ColumnState): RawCell {
  const owners = table.bound === undefined ? [table] : lineageOf(table);
  const identity = owners.map((owner) => columnNamed(owner, column.name)?.identity).find(Boolean);
  if (identity) return draw(identity.sequence);
  if (column.computed) return { sql: undefined };
  const domains = readSqlType(column.type).array ? [] : domainsOf(database, column.type);
  const sql = column.default ?? domains.find((domain) => domain.default !== undefined)?.default;
  const node = sql === undefined ? undefined : parseExpression(sql)?.node;
  return node ? cellOf(database, column, node, () => sql) : null;
}

/** `sqlOf` gives the expression's text, in case it is not a constant. */
export function cellOf(database: Database, column: ColumnState, node: Node, sqlOf: () => string | undefined): RawCell {
  const typeOf = (type: string): SqlType => readSqlType(baseTypeOf(database, type));
  const constant = constantOf(node, typeOf(column.type), typeOf);
  if (constant !== undefined) return textReader(database, column)(constant);
  const call = as('FuncCall', withoutCasts(node));
  const sequence =
    builtInName(call) === 'nextval' ? database.find(namesIn(literalText(call?.args?.[0]) ?? '')) : undefined;
  return sequence?.kind === 'sequence' ? draw(sequence) : { sql: sqlOf() };
}

/** Makes a column's text mean the same whatever `datestyle` and `timezone` are set to. */
export function textReader(database: Database, column: ColumnState): (text: string | null) => string | null {
  const [style, zone] = [database.variables.get('datestyle'), database.variables.get('timezone')];
  const type = (style ?? zone) === undefined ? undefined : readSqlType(baseTypeOf(database, column.type));
  const kind = type && ctsTypeOf(type)?.kind;
  if (!type || (kind !== 'date' && kind !== 'timestamp' && kind !== 'timestamptz')) return (text) => text;
  const read = (text: string): string => {
    const date = style === undefined ? text : withIsoDate(text, style);
    if (kind !== 'timestamptz' || zone === undefined || !lacksZone(date)) return date;
    return `${date}${date.includes(':') ? '' : ' 00:00'}${zoneSuffix(zone)}`;
  };
  return (text) => {
    const items = text !== null && type.array ? readArrayLiteral(text) : undefined;
    return items ? arrayLiteral(items.map(read)) : text && read(text);
  };
}

function withIsoDate(text: string, style: string): string {
  const isYearFirst = /ymd/i.test(style);
  const isDayFirst = /dmy|euro/i.test(style) || (/german/i.test(style) && !/mdy|us/i.test(style));
  return text.replace(NUMERIC_DATE, (_, first: string, __, second: string, third: string) => {
    const [year, month, day] = isYearFirst
      ? [first, second, third]
      : isDayFirst
        ? [third, second, first]
        : [third, first, second];
    const century = year.length > 2 ? '' : Number(year) < FIRST_SHORT_YEAR ? '20' : '19';
    return `${century}${year.padStart(2, '0')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  });
}

function zoneSuffix(zone: string): string {
  if (/^(etc\/)?(utc|gmt)$/i.test(zone)) return '+00';
  return /^-?\d{1,2}$/.test(zone)
    ? `${zone.startsWith('-') ? '-' : '+'}${zone.replace('-', '').padStart(2, '0')}`
    : ` ${zone}`;
}

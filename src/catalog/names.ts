import { isTooLong, LONGEST_NAME } from '../schema/sql-names';
import { stableHash } from '../schema/text';
import { readSqlType } from '../schema/types/sql-type';
import { nameOf, tokensOf, type Token } from '../sql/lexer';
import { nameKey, type QualifiedName } from '../sql/names';
import { byteLength, clipToBytes } from '../syntax/bytes';
import type { IndexElement } from './model';

/** Hands out names for constraints, indexes and sequences: each fits in 63 bytes and differs from all others in any letter case. */
export class DerivedNames {
  private readonly taken = new Set<string>();
  private readonly numbers = new Map<string, number>();

  /** Gives false if the name was taken already. */
  claim({ schema, name }: QualifiedName): boolean {
    const { size } = this.taken;
    return this.taken.add(nameKey({ schema, name: name.toLowerCase() })).size > size;
  }

  /** Version 1's rule: `Book_AuthorId_FKey`, with a hash where that is taken or too long. */
  hashed({ schema, name: table }: QualifiedName, columns: readonly string[], suffix: string): string {
    // SQLite keeps this prefix for itself.
    let stem = /^sqlite(_|$)/i.test(table) ? `_${table}` : table;
    for (const column of columns) stem += `_${column}`;
    let name = `${stem}_${suffix}`;
    for (let attempt = 0; isTooLong(name) || !this.claim({ schema, name }); attempt++) {
      const ending = `_${stableHash(JSON.stringify([table, ...columns, attempt]))}_${suffix}`;
      name = clipToBytes(stem, LONGEST_NAME - ending.length) + ending;
    }
    return name;
  }

  /** Postgres's own rule: `book_author_id_fkey`, and then `book_author_id_fkey1`. */
  numbered({ schema, name: table }: QualifiedName, columns: readonly string[], suffix: string): string {
    const middle = columns.length > 0 ? columns.join('_') : undefined;
    const first = postgresChoice(table, middle, suffix);
    if (this.claim({ schema, name: first })) return first;
    const key = nameKey({ schema, name: first });
    for (let number = this.numbers.get(key) ?? 1; ; number++) {
      const name = postgresChoice(table, middle, `${suffix}${number}`);
      if (!this.claim({ schema, name })) continue;
      this.numbers.set(key, number + 1);
      return name;
    }
  }
}

/** Postgres shortens whichever part is longer until the name fits. */
export function postgresChoice(table: string, column: string | undefined, suffix: string): string {
  const whole = joinName(table, column, suffix);
  if (!isTooLong(whole)) return whole;
  let [tableBytes, columnBytes] = [byteLength(table), byteLength(column ?? '')];
  for (let excess = byteLength(whole) - LONGEST_NAME; excess > 0; excess--) {
    if (tableBytes > columnBytes) tableBytes--;
    else columnBytes--;
  }
  return joinName(clipToBytes(table, tableBytes), column && clipToBytes(column, columnBytes), suffix);
}

function joinName(table: string, column: string | undefined, suffix: string): string {
  return column === undefined ? `${table}_${suffix}` : `${table}_${column}_${suffix}`;
}

/** What an index's columns add to its derived name. A repeat gets a number, as in Postgres. */
export function elementNames(elements: readonly IndexElement[], include: readonly string[] = []): string[] {
  const names = new Set<string>();
  for (const name of [
    ...elements.map(({ column, expression = '' }) => column ?? nameOfExpression(expression)),
    ...include,
  ]) {
    let number = 0;
    while (names.has(`${name}${number || ''}`)) number++;
    names.add(`${name}${number || ''}`);
  }
  return [...names];
}

/** What Postgres calls an expression: by its column or its function, or else by the type that it is cast to. */
function nameOfExpression(sql: string): string {
  // The tokens outside all brackets, with a letter for each.
  const outer: Token[] = [];
  let [outline, depth] = ['', 0];
  for (const token of tokensOf(sql)) {
    const symbol = token.kind === 'symbol' ? sql[token.start] : undefined;
    if (symbol === ')' || symbol === ']') depth--;
    if (depth === 0) {
      outer.push(token);
      outline += symbol ?? (token.kind === 'string' || /\d/.test(sql.charAt(token.start)) ? 's' : 'n');
    }
    if (symbol === '(' || symbol === '[') depth++;
  }
  const nameAt = (index: number): string => (outer[index] && nameOf(sql, outer[index])) ?? 'expr';
  if (outer[0]?.kind === 'word' && nameAt(0) === 'case' && nameAt(outer.length - 1) === 'end') return 'case';
  const [, subject, cast] = /^(n(?:\.n)?(?:\(\))?|\(\)|s)(?:\[\])*(::[n.:()[\]]+)?$/.exec(outline) ?? [];
  if (subject === undefined) return 'expr';
  if (subject.startsWith('n')) return nameAt(subject.lastIndexOf('n'));
  const inner = subject === 's' ? 'expr' : nameOfExpression(sql.slice(outer[0]?.end, outer[1]?.start));
  return cast && (inner === 'expr' || inner === 'case')
    ? readSqlType(sql.slice(outer[outline.lastIndexOf(':')]?.end)).name
    : inner;
}

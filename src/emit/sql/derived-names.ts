import type { Schema } from '../../schema/model';
import { isTooLong, LONGEST_NAME } from '../../schema/sql-names';
import { stableHash } from '../../schema/text';
import { byteLength, clipToBytes } from '../../syntax/bytes';

/** A name that Postgres would pick by itself. Where that could collide, it is `explicit`, and the script must say it. */
export interface KeyName {
  readonly name: string;
  readonly explicit: boolean;
}

/** Hands out names for constraints, indexes and sequences: each fits in 63 bytes and differs from all others in any letter case. */
export class DerivedNames {
  private readonly taken = new Set<string>();

  constructor(private readonly schema: Schema) {
    for (const { sqlName } of [...schema.enums, ...schema.tables]) this.taken.add(sqlName.toLowerCase());
  }

  /** `Book_AuthorId_FKey`, or in snake_case `book_author_id_fkey`. */
  derive(parts: readonly string[], suffix: string): string {
    const ending = `_${this.schema.naming ? suffix.toLowerCase() : suffix}`;
    // SQLite keeps this prefix for itself.
    const stem = parts.join('_').replace(/^(?=sqlite(_|$))/i, '_');
    let name = stem + ending;
    for (let attempt = 0; isTooLong(name) || !this.claim(name); attempt++) {
      const hashed = `_${stableHash(JSON.stringify([...parts, attempt]))}${ending}`;
      name = clipToBytes(stem, LONGEST_NAME - hashed.length) + hashed;
    }
    return name;
  }

  /** The name that Postgres gives a table's `pkey`, or the `seq` of its column, if it is free. */
  implicit(table: string, column: string | undefined, suffix: 'pkey' | 'seq'): KeyName {
    const name = postgresChoice(table, column, suffix);
    return this.claim(name)
      ? { name, explicit: false }
      : { name: this.derive(column === undefined ? [table] : [table, column], suffix), explicit: true };
  }

  private claim(name: string): boolean {
    const { size } = this.taken;
    return this.taken.add(name.toLowerCase()).size > size;
  }
}

/** Postgres shortens whichever part is longer until the name fits. */
export function postgresChoice(table: string, column: string | undefined, suffix: string): string {
  const join = (first: string, second: string | undefined): string =>
    second === undefined ? `${first}_${suffix}` : `${first}_${second}_${suffix}`;
  const whole = join(table, column);
  if (!isTooLong(whole)) return whole;
  let [tableBytes, columnBytes] = [byteLength(table), byteLength(column ?? '')];
  for (let excess = byteLength(whole) - LONGEST_NAME; excess > 0; excess--) {
    if (tableBytes > columnBytes) tableBytes--;
    else columnBytes--;
  }
  return join(clipToBytes(table, tableBytes), column && clipToBytes(column, columnBytes));
}

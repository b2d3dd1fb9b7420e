import type { ValueNode } from '../../syntax/declarations';
import { error, show, warning } from '../../syntax/problem';
import { isUnique } from '../constraints/implied';
import { countingOf } from '../fields/identity';
import { isValue } from '../inspect';
import type { Cell } from '../model';
import type { FieldSymbol, RecordSymbol, Scope, TableSymbol } from '../symbols';
import { stableHash } from '../text';
import { behaviourOf } from '../types/sql-type';
import { isSerial } from '../types/traits';
import { checkValue } from '../values/check';
import { meetsConstraints } from '../values/constraints';
import { ownValueOf } from '../values/native';

interface Sequence {
  next: bigint;
  readonly step: bigint;
  readonly last: bigint;
}

/** Gives records the keys that the database would generate, so that links to them are known when compiling. */
export class KeyCounter {
  private readonly sequences = new Map<FieldSymbol, Sequence>();

  constructor(private readonly scope: Scope) {}

  /** `listed` is the record's value for a generated key, if `columns@` or a header names that. */
  assign(record: RecordSymbol, table: TableSymbol, listed: ValueNode | undefined): void {
    const [key] = table.fields;
    const captured = record.declaration.capture?.key;
    const given = listed && listed.kind !== 'empty' ? listed : captured;
    if (!key?.model) return;
    if (captured && given !== captured)
      this.scope.problems.push(
        error('duplicate-key', captured, 'This record gives its key twice.', { hint: 'Remove one of them.' }),
      );
    const { type, generated } = key.model;
    if (generated) {
      const value = given && checkValue(this.scope, key, given);
      if (given && value === undefined) return;
      record.cells[0] =
        type.kind === 'integer'
          ? this.count(record, key, type.bits, value)
          : (value ?? stableUuid(table.model.name, table.records.length));
    } else if (given) {
      this.scope.problems.push(
        error(
          'key-not-generated',
          given,
          `The key of ${show(table.model.name)} is not generated, so |= cannot set it.`,
          { hint: 'Give it as the first value.' },
        ),
      );
    }
  }

  /** Numbers a serial that a record leaves out, as its sequence would if it went on from the highest. */
  fillSerial(record: RecordSymbol, field: FieldSymbol): void {
    const cell = record.cells[field.index];
    if (!field.model || cell === undefined) return;
    const type = behaviourOf(field.model.type);
    const given = isValue(cell) ? ownValueOf(cell, field.model) : undefined;
    const next = type.kind === 'integer' ? this.count(record, field, type.bits, given) : undefined;
    if (!isValue(cell)) record.cells[field.index] = next;
  }

  private count(
    { declaration }: RecordSymbol,
    key: FieldSymbol,
    bits: 16 | 32 | 64,
    given: Cell | undefined,
  ): string | undefined {
    const sequence = this.sequenceOf(key, bits);
    const { next, step, last } = sequence;
    const value = typeof given === 'string' ? BigInt(given) : next;
    const isBeyond = step > 0n ? value > last : value < last;
    // A sequence never comes to a key that a record sets outside its range.
    if (isBeyond && typeof given === 'string' && key.model?.identity) return given;
    if (step > 0n ? value >= next : value <= next) sequence.next = value + step;
    if (isBeyond || value === last) {
      const report = isBeyond ? error : warning;
      const message = isBeyond
        ? 'There is no key left for this record.'
        : 'This is the highest key that the field can hold, so no further record can be inserted.';
      this.scope.problems.push(
        report('keys-exhausted', declaration.capture?.key ?? declaration.name, message, {
          hint: 'Use lower keys, or a wider type.',
        }),
      );
    }
    const text = String(value);
    return !isBeyond && (given !== undefined || meetsConstraints(this.scope, key, text, declaration.name))
      ? text
      : undefined;
  }

  private sequenceOf(field: FieldSymbol, bits: 16 | 32 | 64): Sequence {
    const known = this.sequences.get(field);
    if (known) return known;
    const { start, step, min, max } = countingOf(bits, field.model?.identity);
    const sequence = { next: start, step, last: step > 0n ? max : min };
    this.sequences.set(field, sequence);
    return sequence;
  }
}

/** Whether `fillSerial` numbers the field. */
export function isNumberedInRecords(field: FieldSymbol): boolean {
  return field.model !== undefined && (isSerial(field.model.type) || isUniqueIdentity(field));
}

/** Its values must be known, to check them and to link to them. Any other identity is left to the database. */
function isUniqueIdentity(field: FieldSymbol): boolean {
  const { model, owner } = field;
  if (!model?.identity || model.generated) return false;
  return owner.constraints.some((constraint) => isUnique(constraint.model) && constraint.fields.includes(field));
}

/** A version 8 UUID that depends only on the table's name and the record's number in it. */
function stableUuid(table: string, ordinal: number): string {
  const hex = [0, 1, 2, 3].map((part) => stableHash(`${part} ${ordinal} ${table}`)).join('');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20)}`;
}

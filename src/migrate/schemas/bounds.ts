import type { Field, FieldType } from '../../schema/model';
import { compareValues } from '../../schema/values/compare';
import type { Both } from '../pairs';

/** Whether a value that the old field allowed may be outside the limits of the new one. */
export function isStricter({ old, new: field }: Both<Field>): boolean {
  if (old.array !== field.array || (!old.array && old.type.kind !== field.type.kind)) return true;
  const longest = old.maxLength ?? (old.type.kind === 'text' && !old.array ? old.type.length : undefined);
  const type = finer(old.type, field.type);
  const isTighter = (bound: 'min' | 'max', direction: number): boolean => {
    const [before, after] = [old[bound], field[bound]];
    return after !== undefined && (before === undefined || compareValues(after, before, type) === direction);
  };
  return (
    (field.minLength ?? 0) > (old.minLength ?? 0) ||
    (field.maxLength ?? Infinity) < (longest ?? Infinity) ||
    (field.pattern !== undefined && field.pattern !== old.pattern) ||
    isTighter('min', 1) ||
    isTighter('max', -1)
  );
}

function finer(a: FieldType, b: FieldType): FieldType {
  return a.kind === 'decimal' && b.kind === 'decimal' && a.scale > b.scale ? a : b;
}

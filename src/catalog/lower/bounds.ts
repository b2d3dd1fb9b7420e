import type { Field, Value } from '../../schema/model';

export function hasBounds({ minLength, maxLength, min, max, pattern }: Field): boolean {
  return (minLength ?? maxLength ?? min ?? max ?? pattern) !== undefined;
}

/** The conditions that all databases write alike, given how they measure a length and write a value. */
export function rangeConditions(
  field: Field,
  column: string,
  lengthFunction: string,
  literal: (value: Value, field: Field) => string,
): string[] {
  const { minLength, maxLength, min, max } = field;
  const conditions: string[] = [];
  if (minLength !== undefined) conditions.push(`${lengthFunction}(${column}) >= ${minLength}`);
  if (maxLength !== undefined) conditions.push(`${lengthFunction}(${column}) <= ${maxLength}`);
  if (min !== undefined) conditions.push(`${column} >= ${literal(min, field)}`);
  if (max !== undefined) conditions.push(`${column} <= ${literal(max, field)}`);
  return conditions;
}

/** A type to cast to, or an expression around the value. */
export type CastStep = string | ((value: string) => string);

/**
 * Turns one value into another type. The steps stop short of a length, since an explicit cast would cut
 * a text silently, where storing it in the column fails.
 */
export interface Cast {
  readonly steps: readonly CastStep[];
  /** A sentence for each way in which a value can come out different. */
  readonly changes?: readonly (string | false | undefined)[];
  /** Whether there are values that stop the migration. */
  readonly canFail?: boolean;
  /** Whether it must run with UTC as the session's zone. */
  readonly needsUtc?: boolean;
}

export const ROUNDED = 'Values are rounded.';

export function applySteps(value: string, steps: readonly CastStep[]): string {
  return steps.reduce<string>((inner, step) => (typeof step === 'string' ? `${inner}::${step}` : step(inner)), value);
}

/** One cast, and then another. */
export function chain(first: Cast, second: Cast): Cast {
  return {
    steps: [...first.steps, ...second.steps],
    changes: [...(first.changes ?? []), ...(second.changes ?? [])],
    canFail: first.canFail === true || second.canFail === true,
    needsUtc: first.needsUtc === true || second.needsUtc === true,
  };
}

/** What happens to the values that the new type cannot hold. Nothing if it holds them all. */
export function lossOf({ changes = [], canFail }: Cast): string | undefined {
  const sentences = [...changes, canFail && 'The migration fails if a value does not fit.'];
  return [...new Set(sentences)].filter(Boolean).join(' ') || undefined;
}

import { accepts, castOf, categoryOf, isPolymorphic, isPreferred, UNTYPED, type Signature } from '../types/built-ins';

/** A type's name in `built-ins.ts`; undefined if only Postgres knows it. */
export type Type = string | undefined;

export function parameterAt({ parameters }: Signature, index: number): string {
  return parameters[index] ?? parameters.at(-1) ?? '';
}

/** An operator has up to a hundred forms, and most schemas use it with the same few types. */
const fitting = new WeakMap<readonly Signature[], Map<string, readonly Signature[]>>();

/** The forms of a function or an operator that may take these arguments. */
export function formsFor(forms: readonly Signature[], types: readonly Type[]): readonly Signature[] {
  const byTypes = fitting.get(forms) ?? new Map<string, readonly Signature[]>();
  const key = `${types.length} ${types.join()}`;
  const found =
    byTypes.get(key) ??
    forms.filter(
      (form) =>
        (form.isVariadic ? types.length >= form.parameters.length : types.length === form.parameters.length) &&
        types.every((type, index) => type === undefined || accepts(parameterAt(form, index), type)),
    );
  fitting.set(forms, byTypes.set(key, found));
  return found;
}

/** Narrows them by Postgres's rules, as far as those are sure. The one that Postgres chooses is always left. */
export function likeliest(forms: readonly Signature[], types: readonly string[], isOperator: boolean): Signature[] {
  // An operator is first tried with the type of its other side for a constant in quotes.
  const typed = types.find((type) => type !== UNTYPED);
  const assumed = types.map((type) => (isOperator && type === UNTYPED ? typed : type));
  const exact = forms.filter((form) => assumed.every((type, index) => parameterAt(form, index) === type));
  if (exact.length > 0) return exact;
  const count = (form: Signature, test: (parameter: string, type: string) => boolean): number =>
    types.filter((type, index) => test(parameterAt(form, index), type)).length;
  const isFavoured = (parameter: string, type: string): boolean =>
    parameter === type || (isPreferred(parameter) && categoryOf(parameter) === categoryOf(type));
  const scores: ((form: Signature) => number)[] = [
    (form) => count(form, (parameter, type) => parameter === type),
    (form) => count(form, isFavoured),
    (form) => Number(count(form, (parameter, type) => type === UNTYPED && parameter !== 'text') === 0),
  ];
  let left = [...forms];
  for (const score of scores) {
    const best = Math.max(...left.map(score));
    const next = left.filter((form) => score(form) === best);
    // A form with several parameters of any type may not fit after all, since those must agree with each other.
    if (next.every(({ parameters }) => parameters.filter(isPolymorphic).length > 1)) break;
    left = next;
  }
  return left;
}

/** The type of a `CASE` or a `coalesce` with these parts, or the position of the first part that does not fit. */
export function commonType(types: readonly string[]): string | number {
  const isImplicit = (from: string, to: string): boolean => castOf(from, to)?.context === 'implicit';
  let common = UNTYPED;
  for (const [index, type] of types.entries()) {
    if (type === UNTYPED) continue;
    if (common !== UNTYPED && categoryOf(type) !== categoryOf(common)) return index;
    if (common === UNTYPED || (!isPreferred(common) && isImplicit(common, type) && !isImplicit(type, common)))
      common = type;
  }
  return common === UNTYPED ? 'text' : common;
}

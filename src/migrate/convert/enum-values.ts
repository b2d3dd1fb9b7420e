import type { EnumType } from '../../catalog/model';
import { characterCount } from '../../schema/text';
import { quoteText } from '../../sql/quote';
import { show } from '../../syntax/problem';
import type { Cast } from './cast';
import { castBetween, TO_JSON } from './casts';
import { itemTypeOf, type ItemType } from './column-type';

/** What becomes of the values of an enum that stays. */
export interface ValueChanges {
  readonly new: EnumType;
  /** From the old spelling to the new one. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Removed values whose spelling goes to a renamed one, each with the label that it has until the two are merged. */
  readonly merged: ReadonlyMap<string, string>;
}

/** How the values of an old enum read as text, once the migration has renamed them. */
export interface Relabelling {
  /** Labels that stand in for a merged value, each with that value. */
  readonly merged: readonly (readonly [label: string, value: string])[];
  /** Labels that the column's new enum has no value for. */
  readonly unmapped: readonly string[];
  /** One such value, if the column moves to another enum. Values that its own enum loses are reported there. */
  readonly lacking: string | undefined;
  readonly longest: number;
}

export function relabel(from: EnumType, change: ValueChanges | undefined, to: EnumType | undefined): Relabelling {
  const homes = to && new Set(to.values);
  const merged: [string, string][] = [];
  const unmapped: string[] = [];
  let lacking: string | undefined;
  let longest = 0;
  for (const old of from.values) {
    const value = change?.renamed.get(old) ?? old;
    const label = change?.merged.get(old) ?? value;
    longest = Math.max(longest, characterCount(value));
    if (homes && !homes.has(value)) {
      unmapped.push(label);
      if (change?.new !== to) lacking ??= value;
    } else if (label !== value) merged.push([label, value]);
  }
  return { merged, unmapped, lacking, longest };
}

/** A value as text. With `clears`, one that the new enum lacks becomes NULL, like a lookup whose target is deleted. */
export function valueAsText(value: string, { merged, unmapped }: Relabelling, clears: boolean): string {
  const text = `${value}::TEXT`;
  const cases = merged.map(([label, meant]) => `WHEN ${text} = ${quoteText(label)} THEN ${quoteText(meant)} `);
  if (clears && unmapped.length > 0) cases.push(`WHEN ${text} IN (${unmapped.map(quoteText).join(', ')}) THEN NULL `);
  return cases.length > 0 ? `(CASE ${cases.join('')}ELSE ${text} END)` : text;
}

/** An array as one of text, without the items that the new enum lacks. */
export function itemsAsText(array: string, { merged, unmapped }: Relabelling): string {
  let text = `${array}::TEXT[]`;
  for (const label of unmapped) text = `array_remove(${text}, ${quoteText(label)})`;
  for (const [label, meant] of merged) text = `array_replace(${text}, ${quoteText(label)}, ${quoteText(meant)})`;
  return text;
}

/** Goes on from the value as text. */
export function castOfEnum({ longest, lacking }: Relabelling, to: ItemType, clears: boolean): Cast | undefined {
  if (to.kind === 'json') return { steps: [TO_JSON] };
  if (to.kind !== 'enum') return castBetween(itemTypeOf(`varchar(${longest})`), to);
  if (lacking === undefined) return { steps: [to.spelling] };
  const outcome = clears ? 'becomes NULL' : 'makes the migration fail';
  return { steps: [to.spelling], changes: [`A value that the new enum lacks, such as ${show(lacking)}, ${outcome}.`] };
}

import { quoteText } from '../../emit/postgres/quote';
import { characterCount } from '../../schema/text';
import type { Enum } from '../../schema/model';
import type { EnumChange } from '../changes/enums';

/** How the values of an old enum read as text, once the migration has renamed them. */
export interface Relabelling {
  /** Labels that stand in for a merged value, each with that value. */
  readonly merged: readonly (readonly [label: string, value: string])[];
  /** Labels that the enum which the column moves to has no value for. */
  readonly homeless: readonly string[];
  readonly longest: number;
}

export function relabel(from: Enum, change: EnumChange | undefined, to: Enum | undefined): Relabelling {
  const homes = to && new Set(to.values);
  const merged: [string, string][] = [];
  const homeless: string[] = [];
  let longest = 0;
  for (const old of from.values) {
    const value = change?.renamed.get(old) ?? old;
    const label = change?.merged.get(old) ?? value;
    longest = Math.max(longest, characterCount(value));
    if (homes && !homes.has(value)) homeless.push(label);
    else if (label !== value) merged.push([label, value]);
  }
  return { merged, homeless, longest };
}

/** A value as text. Like a lookup whose target is deleted, one that has no home becomes NULL. */
export function valueAsText(value: string, { merged, homeless }: Relabelling): string {
  const text = `${value}::TEXT`;
  const cases = merged.map(([label, meant]) => `WHEN ${text} = ${quoteText(label)} THEN ${quoteText(meant)} `);
  if (homeless.length > 0) cases.push(`WHEN ${text} IN (${homeless.map(quoteText).join(', ')}) THEN NULL `);
  return cases.length > 0 ? `(CASE ${cases.join('')}ELSE ${text} END)` : text;
}

/** An array as one of text, without the items that have no home. */
export function itemsAsText(array: string, { merged, homeless }: Relabelling): string {
  let text = `${array}::TEXT[]`;
  for (const label of homeless) text = `array_remove(${text}, ${quoteText(label)})`;
  for (const [label, meant] of merged) text = `array_replace(${text}, ${quoteText(label)}, ${quoteText(meant)})`;
  return text;
}

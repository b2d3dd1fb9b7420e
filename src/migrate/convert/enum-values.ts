import { quoteText } from '../../sql/quote';
import type { Enum, FieldType } from '../../schema/model';
import { characterCount } from '../../schema/text';
import { show } from '../../syntax/problem';
import type { EnumChange } from '../changes/enums';
import { castBetween, TO_JSON, type Cast } from './casts';

/** How the values of an old enum read as text, once the migration has renamed them. */
export interface Relabelling {
  /** Labels that stand in for a merged value, each with that value. */
  readonly merged: readonly (readonly [label: string, value: string])[];
  /** Labels that the column's new enum has no value for. */
  readonly homeless: readonly string[];
  /** One such value, if the column moves to another enum. Values that its own enum loses are reported there. */
  readonly lacking: string | undefined;
  readonly longest: number;
}

export function relabel(from: Enum, change: EnumChange | undefined, to: Enum | undefined): Relabelling {
  const homes = to && new Set(to.values);
  const merged: [string, string][] = [];
  const homeless: string[] = [];
  let lacking: string | undefined;
  let longest = 0;
  for (const old of from.values) {
    const value = change?.renamed.get(old) ?? old;
    const label = change?.merged.get(old) ?? value;
    longest = Math.max(longest, characterCount(value));
    if (homes && !homes.has(value)) {
      homeless.push(label);
      if (change?.new !== to) lacking ??= value;
    } else if (label !== value) merged.push([label, value]);
  }
  return { merged, homeless, lacking, longest };
}

/** A value as text. With `clears`, one that has no home becomes NULL, like a lookup whose target is deleted. */
export function valueAsText(value: string, { merged, homeless }: Relabelling, clears: boolean): string {
  const text = `${value}::TEXT`;
  const cases = merged.map(([label, meant]) => `WHEN ${text} = ${quoteText(label)} THEN ${quoteText(meant)} `);
  if (clears && homeless.length > 0) cases.push(`WHEN ${text} IN (${homeless.map(quoteText).join(', ')}) THEN NULL `);
  return cases.length > 0 ? `(CASE ${cases.join('')}ELSE ${text} END)` : text;
}

/** An array as one of text, without the items that have no home. */
export function itemsAsText(array: string, { merged, homeless }: Relabelling): string {
  let text = `${array}::TEXT[]`;
  for (const label of homeless) text = `array_remove(${text}, ${quoteText(label)})`;
  for (const [label, meant] of merged) text = `array_replace(${text}, ${quoteText(label)}, ${quoteText(meant)})`;
  return text;
}

/** Goes on from the value as text. */
export function castOfEnum({ longest, lacking }: Relabelling, to: FieldType, clears: boolean): Cast | undefined {
  if (to.kind === 'json') return { steps: [TO_JSON] };
  const cast = castBetween({ kind: 'text', length: longest }, to);
  if (!cast || to.kind !== 'enum') return cast;
  if (lacking === undefined) return { steps: cast.steps };
  const fate = clears ? 'is cleared' : 'stops the migration';
  return { steps: cast.steps, loss: `A value that ${show(to.name)} lacks, such as ${show(lacking)}, ${fate}.` };
}

import { groupBy } from '../../../migrate/pairs';
import type { Cells, Entry } from './ledger';

/** How far apart a record and its earlier form may stand, among those that changed together. */
const MOST_MOVED = 20;

export interface Traits {
  /** The fields whose cells can be compared. */
  readonly compared: readonly number[];
  /** The sets of those that are unique. */
  readonly uniques: readonly (readonly number[])[];
  /** Whether the records write out their key. Then another key means another record. */
  readonly hasOwnKey: boolean;
  /** What each field holds if a record leaves it out. */
  readonly blanks: Cells;
}

export const isGiven = (cell: string | undefined): boolean =>
  cell !== undefined && cell !== 'NULL' && cell !== 'DEFAULT';

/** For each record, the entry that stands for it, or undefined if it is new. */
export function matchRecords(
  records: readonly Cells[],
  entries: readonly Entry[],
  traits: Traits,
): (Entry | undefined)[] {
  const matches = records.map((): Entry | undefined => undefined);
  const free = new Set(entries);
  const pair = (index: number, entry: Entry | undefined): void => {
    if (!entry || matches[index] || !free.delete(entry)) return;
    matches[index] = entry;
  };
  for (const fields of [traits.compared, ...traits.uniques]) {
    const keyOf = (cells: Cells): string => fields.map((field) => cells[field]).join('\0');
    const byKey = groupBy([...free].reverse(), ({ cells }) => keyOf(cells));
    records.forEach((cells, index) => {
      if (!matches[index] && (fields === traits.compared || fields.every((field) => isGiven(cells[field]))))
        pair(index, byKey.get(keyOf(cells))?.pop());
    });
  }
  if (!traits.hasOwnKey) for (const { index, entry } of editsOf(records, entries, matches, traits)) pair(index, entry);
  return matches;
}

/** A record that stands where one has gone, and shares half of its values or more, is that one edited. The best come first. */
function editsOf(
  records: readonly Cells[],
  entries: readonly Entry[],
  matches: readonly (Entry | undefined)[],
  { compared, blanks }: Traits,
): { index: number; entry: Entry; score: number }[] {
  const matched = new Set(matches);
  let gap: Entry[] = [];
  const gapsAfter = new Map<Entry | undefined, Entry[]>([[undefined, gap]]);
  for (const entry of entries.filter(({ isGone }) => !isGone))
    if (matched.has(entry)) gapsAfter.set(entry, (gap = []));
    else gap.push(entry);
  let [previous, place]: [Entry | undefined, number] = [undefined, 0];
  const candidates = records.flatMap((cells, index) => {
    if (matches[index]) {
      [previous, place] = [matches[index], 0];
      return [];
    }
    const near = gapsAfter.get(previous)?.slice(Math.max(0, place - MOST_MOVED), place + MOST_MOVED) ?? [];
    place++;
    return near.map((entry) => {
      const filled = compared.filter((field) => cells[field] !== blanks[field] || entry.cells[field] !== blanks[field]);
      return {
        index,
        entry,
        score: filled.filter((field) => cells[field] === entry.cells[field]).length / filled.length,
      };
    });
  });
  return candidates.filter(({ score }) => score >= 0.5).sort((a, b) => b.score - a.score);
}

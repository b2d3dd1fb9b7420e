const LONGEST_COMPARED = 64;

/** The candidate that was most likely meant: one in another letter case, else the nearest by edit distance. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const lower = word.toLowerCase();
  let allowed = word.length > LONGEST_COMPARED ? 0 : Math.min(3, Math.floor(word.length / 3));
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > Math.max(allowed, 0)) continue;
    const other = candidate.toLowerCase();
    if (other === lower) return candidate;
    const distance = allowed > 0 ? editDistance(lower, other, allowed) : Infinity;
    if (distance > allowed) continue;
    best = candidate;
    allowed = distance - 1;
  }
  return best;
}

/** Counts insertions, deletions, changes and swaps of neighbours. Any result above `most` means just that. */
export function editDistance(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return 1;
  const after = (skipA: number, skipB: number): number =>
    editDistance(a.slice(same + skipA), b.slice(same + skipB), most - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same] ? after(2, 2) : most;
  return 1 + Math.min(after(1, 1), after(1, 0), after(0, 1), swapped);
}

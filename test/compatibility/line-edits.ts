/** Replaces lines of a text, from a line that counts from 1. */
export interface LineEdit {
  line: number;
  remove: string[];
  add: string[];
}

const linesOf = (text: string) => (text === '' ? [] : text.split('\n'));

/** The edits that turn one text into another and keep the most lines. */
export function editsBetween(before: string, after: string) {
  const [old, next] = [linesOf(before), linesOf(after)];
  const shared = Array.from({ length: old.length + 1 }, () => new Uint16Array(next.length + 1));
  for (let i = old.length - 1; i >= 0; i--)
    for (let j = next.length - 1; j >= 0; j--)
      shared[i][j] = old[i] === next[j] ? shared[i + 1][j + 1] + 1 : Math.max(shared[i + 1][j], shared[i][j + 1]);

  const edits: LineEdit[] = [];
  let open: LineEdit | undefined;
  for (let i = 0, j = 0; i < old.length || j < next.length;) {
    if (old[i] === next[j]) {
      [i, j, open] = [i + 1, j + 1, undefined];
      continue;
    }
    if (!open) edits.push((open = { line: i + 1, remove: [], add: [] }));
    if (j === next.length || (i < old.length && shared[i + 1][j] >= shared[i][j + 1])) open.remove.push(old[i++]);
    else open.add.push(next[j++]);
  }
  // An edit a line, where it can be, so that corrections of neighbouring lines stay apart.
  return edits.flatMap(({ line, remove, add }) =>
    remove.length === add.length
      ? remove.map((text, index) => ({ line: line + index, remove: [text], add: [add[index]] }))
      : { line, remove, add },
  );
}

export function edited(text: string, edits: LineEdit[]) {
  const lines = linesOf(text);
  for (const { line, remove, add } of edits.toSorted((a, b) => b.line - a.line))
    lines.splice(line - 1, remove.length, ...add);
  return lines.join('\n');
}

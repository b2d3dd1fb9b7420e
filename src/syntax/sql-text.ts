import type { AnnotationValue, SqlDeclaration } from './declarations';
import { firstIndex } from './lines';
import type { Span } from './problem';
import { escapesIn, unescape } from './quoting';

/** From here on, the SQL and the source run side by side. */
interface Anchor {
  readonly inSql: number;
  readonly inSource: number;
}

/** SQL that stands in a source, and the way back from it. Offsets are in UTF-16 units. It does not follow later edits. */
export class SqlText {
  constructor(
    readonly text: string,
    private readonly anchors: readonly Anchor[],
  ) {}

  sourceOffset(offset: number): number {
    const clamped = Math.max(0, Math.min(offset, this.text.length));
    const anchor = this.anchors[firstIndex(this.anchors, ({ inSql }) => inSql > clamped) - 1];
    return anchor ? anchor.inSource + clamped - anchor.inSql : 0;
  }

  sourceSpan({ start, end }: Span): Span {
    return { start: this.sourceOffset(start), end: this.sourceOffset(end) };
  }
}

/** The lines of a block, joined by LF whatever the file's line ends are. */
export function sqlOfLines(source: string, { lines }: SqlDeclaration): SqlText {
  let length = 0;
  const anchors = lines.map(({ start, end }) => {
    const anchor = { inSql: length, inSource: start };
    length += end - start + 1;
    return anchor;
  });
  return new SqlText(lines.map(({ start, end }) => source.slice(start, end)).join('\n'), anchors);
}

/** An annotation's value as SQL: as typed, or decoded if it is wholly quoted. */
export function sqlOfValue({ start, text, quoted }: AnnotationValue): SqlText {
  if (quoted === undefined) return new SqlText(text, [{ inSql: 0, inSource: start }]);
  const anchors = [{ inSql: 0, inSource: start + 1 }];
  let saved = 0;
  for (const { index, 0: escape } of escapesIn(text.slice(1, -1))) {
    const end = index + escape.length;
    saved += escape.length - unescape(escape).length;
    anchors.push({ inSql: end - saved, inSource: start + 1 + end });
  }
  return new SqlText(quoted, anchors);
}

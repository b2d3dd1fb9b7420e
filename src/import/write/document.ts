import type { Schema } from '../../schema/model';
import type { LineIndex } from '../../syntax/lines';
import { unicodeEscape } from '../../syntax/quoting';
import type { DumpEnum, DumpTable, Row } from '../database';
import type { Note } from '../notes';
import type { Translation } from '../translate/draft';
import { recordLines } from './records';
import { enumLines, tableLines } from './tables';

export interface Line {
  readonly text: string;
  /** What it says, of the dump. */
  readonly origin?: DumpTable | DumpEnum | Row | undefined;
}

const BLANK: Line = { text: '' };

/** Enums, tables with the notes on them, the other notes, and records. `dump` has the lines of the SQL. */
export function documentLines(
  schema: Schema,
  { enums, tables }: Translation,
  notes: readonly Note[],
  dump: LineIndex,
): Line[] {
  const comments = new Map<DumpTable | undefined, Line[]>();
  for (const { table, span, message } of notes) {
    const owner = table && tables.has(table) ? table : undefined;
    const text = `// Line ${dump.positionAt(span.start).line + 1}: ${message}`;
    const line = { text: text.replace(/[\p{Cc}\p{Cs}\u2028\u2029]/gu, unicodeEscape) };
    if (!comments.get(owner)?.push(line)) comments.set(owner, [line]);
  }
  const keys = new Map(schema.tables.map(({ name, key }) => [name, key]));
  const from = (origin: Line['origin'], texts: string[]): Line[] => texts.map((text) => ({ text, origin }));
  const sections: Line[][] = [
    schema.naming ? [{ text: `naming@ ${schema.naming}` }] : [],
    spaced([...enums].map(([origin, model]) => from(origin, enumLines(model)))),
    spaced(
      [...tables].map(([origin, { model }]) => [
        ...(comments.get(origin) ?? []),
        ...from(origin, tableLines(model, keys)),
      ]),
    ),
    comments.get(undefined) ?? [],
    ...[...tables.values()].map(({ model, rows }) =>
      recordLines(model).map((text, index) => ({ text, origin: rows[index]?.original })),
    ),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? [BLANK, ...lines] : lines));
}

/** A blank line sets off each block of several lines. */
function spaced(blocks: readonly Line[][]): Line[] {
  return blocks.flatMap((lines, index) =>
    index > 0 && (lines.length > 1 || blocks[index - 1]?.length !== 1) ? [BLANK, ...lines] : lines,
  );
}

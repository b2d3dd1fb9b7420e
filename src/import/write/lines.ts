import type { Part, Table } from '../../catalog/model';
import { replaceTokens } from '../../sql/lexer';
import { as } from '../../sql/nodes';
import { quoteText } from '../../sql/quote';
import { spellName } from '../../syntax/quoting';
import { parseExpression } from '../replay/text/expressions';
import type { Line } from './draft';

/** One without a value is not written. */
export type Annotation = readonly [name: string, value: string | undefined | false];

const WIDTH = 100;
const INDENT = '  ';
/** What a line of a CTS file cannot hold, or an editor would not show. */
const UNSAFE = /[^\P{Cc}\t\n]|[\u2028\u2029]/u;

export function annotationLines(
  path: readonly string[],
  annotations: readonly Annotation[],
  part?: Part,
  table?: Table,
): Line[] {
  const prefix = path.map((name) => `${spellName(name)}.`).join('');
  return annotations.flatMap(([name, value]) => (value ? { text: `${prefix}${name}@ ${value}`, part, table } : []));
}

/** A list that goes on in indented lines where it is long. */
export function wrapped(
  opening: string,
  items: readonly { readonly text: string; readonly part?: Part }[],
  part: Part,
  table?: Table,
): Line[] {
  const lines: Line[] = [];
  let [text, members]: [string, { start: number; part: Part }[]] = [opening, []];
  items.forEach((item, index) => {
    if (index > 0 && text.length + item.text.length + 2 > WIDTH) {
      lines.push({ text, part, table, members });
      [text, members] = [INDENT, []];
    } else {
      text += ' ';
    }
    members.push({ start: text.length, part: item.part ?? part });
    text += index < items.length - 1 ? `${item.text},` : item.text;
  });
  return [...lines, { text, part, table, members }];
}

/** Statements, each with its semicolon, as SQL lines. */
export function sqlLines(statements: readonly string[], part: Part, table?: Table): Line[] {
  return statements.flatMap((sql) =>
    (UNSAFE.test(sql) ? withEscapes(sql) : sql)
      .split('\n')
      .map((line) => ({ text: line === '' ? '|' : `| ${line}`, part, table })),
  );
}

/** A string with such characters gets escapes, and keeps its lines: SQL joins strings that only a line break parts. */
function withEscapes(sql: string): string {
  const escaped = replaceTokens(sql, ({ kind, start, end }) => {
    const text = sql.slice(start, end);
    const value =
      kind === 'string' && UNSAFE.test(text) ? as('A_Const', parseExpression(text)?.node)?.sval?.sval : undefined;
    const lines = value?.split(/(?<=\n)/).map((line) => quoteText(line).replace(/^E/, ''));
    return lines && `E${lines.join('\n')}`;
  });
  return escaped.replace(/\r\n?/g, '\n').replace(new RegExp(UNSAFE, 'gu'), ' ');
}

/** A blank line sets off each block of several lines. */
export function spaced(blocks: readonly (readonly Line[])[]): Line[] {
  const filled = blocks.filter((lines) => lines.length > 0);
  return filled.flatMap((lines, index) =>
    index > 0 && (lines.length > 1 || filled[index - 1]?.length !== 1) ? [{ text: '' }, ...lines] : lines,
  );
}

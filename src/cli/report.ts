import type { Findings } from '../database/findings';
import { hasErrors, MOST_SHOWN } from '../schema/diagnostics';
import { displayWidth } from '../schema/text';
import { count, type Problem } from '../syntax/problem';
import { DATABASE_NAME, Places, type SourceFile, type SpanInFile } from '../syntax/source-file';
import { writeError } from './streams';
import { painter, quoteForTerminal, type Paint } from './terminal';

const MOST_BEFORE = 60;
const MOST_IN_LINE = 140;

/** Prints a schema's problems on stderr, `room` of them at most, and then how many more there are. Gives the room that is left. */
export function printProblems(
  files: readonly SourceFile[],
  problems: readonly Problem[],
  room: number = MOST_SHOWN,
): number {
  if (problems.length === 0) return room;
  writeError(renderProblems(files, problems, room, painter()));
  return Math.max(0, room - problems.length);
}

/** Prints the problems of several sources. One source's flood must not hide the errors of another. */
export function printFindings(findings: readonly Findings[]): void {
  let room = MOST_SHOWN;
  for (const { files, problems } of findings) {
    // Each hazard of a plan counts, so none is held back.
    if (files[0]?.name === DATABASE_NAME) printProblems(files, problems, Infinity);
    else room = printProblems(files, problems, hasErrors(problems) ? MOST_SHOWN : room);
  }
}

function renderProblems(
  files: readonly SourceFile[],
  problems: readonly Problem[],
  room: number,
  paint: Paint,
): string {
  // Warnings must not crowd out the errors that stopped the build.
  const errors = problems.filter(({ severity }) => severity === 'error');
  const shown = new Set(
    [...errors.slice(0, room), ...problems.slice(0, room).filter(({ severity }) => severity === 'warning')].slice(
      0,
      room,
    ),
  );
  const renderer = new Renderer(new Places(files), paint);
  const rendered = problems.filter((problem) => shown.has(problem)).map((problem) => renderer.render(problem));
  const hidden = problems.length - shown.size;
  if (hidden > 0) {
    rendered.push(
      `${nameOf(files[0])}: ${count(hidden, 'more diagnostic')} not shown; ${count(errors.length, 'error')} and ${count(problems.length - errors.length, 'warning')} in all.\n`,
    );
  }
  return rendered.join('');
}

class Renderer {
  constructor(
    private readonly places: Places,
    private readonly paint: Paint,
  ) {}

  render({ severity, code, message, span, related, hint }: Problem): string {
    const { paint } = this;
    const place = this.places.find(span);
    return [
      `${paint('strong', `${placeOf(place)}:`)} ${paint(severity, `${severity}[${code}]:`)} ${paint('strong', quoteForTerminal(message))}`,
      ...this.excerpt(place, severity),
      ...(related
        ? [
            `  ${paint('hint', 'note:')} ${quoteForTerminal(related.message)} (${placeOf(this.places.find(related.span))})`,
            ...this.excerpt(this.places.find(related.span), 'hint'),
          ]
        : []),
      ...(hint ? [`  ${paint('hint', 'hint:')} ${quoteForTerminal(hint)}`] : []),
      '',
    ].join('\n');
  }

  /** The source line, clipped around the span, and a marker under it. */
  private excerpt({ file: { text }, lines, span }: SpanInFile, style: Parameters<Paint>[0]): string[] {
    if (text === '') return [];
    const { line } = lines.positionAt(span.start);
    const whole = lines.spanOf(line);
    const from =
      whole.end - whole.start > MOST_IN_LINE
        ? boundary(text, Math.max(whole.start, span.start - MOST_BEFORE))
        : whole.start;
    const to = boundary(text, Math.min(whole.end, from + MOST_IN_LINE));
    const piece = (start: number, end: number): string => quoteForTerminal(text.slice(start, Math.min(end, to)));
    const before = (from > whole.start ? '…' : '') + piece(from, span.start);
    const marker = '^'.repeat(Math.max(1, displayWidth(piece(span.start, span.end))));
    const number = String(line + 1);
    return [
      `${this.paint('faint', `  ${number} |`)} ${before}${piece(span.start, to)}${to < whole.end ? '…' : ''}`,
      `${this.paint('faint', `  ${' '.repeat(number.length)} |`)} ${' '.repeat(displayWidth(before))}${this.paint(style, marker)}`,
    ];
  }
}

function nameOf(file: SourceFile | undefined): string {
  return quoteForTerminal(file?.name ?? '');
}

function placeOf({ file, lines, span }: SpanInFile): string {
  const { line, column } = lines.positionAt(span.start);
  return file.name === DATABASE_NAME ? file.name : `${nameOf(file)}:${line + 1}:${column + 1}`;
}

/** Steps back from the middle of a surrogate pair. */
function boundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

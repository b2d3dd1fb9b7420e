import { MOST_SHOWN } from '../schema/diagnostics';
import { displayWidth } from '../schema/text';
import { LineIndex } from '../syntax/lines';
import { count, type Problem, type Span } from '../syntax/problem';
import { writeError } from './streams';
import { painter, quoteForTerminal, type Paint } from './terminal';

const MOST_BEFORE = 60;
const MOST_IN_LINE = 140;

/** Prints a file's problems on stderr, `room` of them at most, and then how many more there are. Gives the room that is left. */
export function printProblems(
  file: string,
  text: string,
  problems: readonly Problem[],
  room: number = MOST_SHOWN,
): number {
  if (problems.length === 0) return room;
  writeError(renderProblems(file, text, problems, room, painter()));
  return Math.max(0, room - problems.length);
}

function renderProblems(file: string, text: string, problems: readonly Problem[], room: number, paint: Paint): string {
  // Warnings must not crowd out the errors that stopped the build.
  const errors = problems.filter(({ severity }) => severity === 'error');
  const shown = new Set(
    [...errors.slice(0, room), ...problems.slice(0, room).filter(({ severity }) => severity === 'warning')].slice(
      0,
      room,
    ),
  );
  const source = new Source(quoteForTerminal(file), text, paint);
  const rendered = problems.filter((problem) => shown.has(problem)).map((problem) => source.render(problem));
  const hidden = problems.length - shown.size;
  if (hidden > 0) {
    rendered.push(
      `${quoteForTerminal(file)}: ${count(hidden, 'more diagnostic')} not shown; ${count(errors.length, 'error')} and ${count(problems.length - errors.length, 'warning')} in all.\n`,
    );
  }
  return rendered.join('');
}

class Source {
  private readonly lines: LineIndex;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly paint: Paint,
  ) {
    this.lines = new LineIndex(text);
  }

  render({ severity, code, message, span, related, hint }: Problem): string {
    const { paint } = this;
    return [
      `${paint('strong', `${this.placeOf(span)}:`)} ${paint(severity, `${severity}[${code}]:`)} ${paint('strong', quoteForTerminal(message))}`,
      ...this.excerpt(span, severity),
      ...(related
        ? [
            `  ${paint('hint', 'note:')} ${quoteForTerminal(related.message)} (${this.placeOf(related.span)})`,
            ...this.excerpt(related.span, 'hint'),
          ]
        : []),
      ...(hint ? [`  ${paint('hint', 'hint:')} ${quoteForTerminal(hint)}`] : []),
      '',
    ].join('\n');
  }

  private placeOf({ start }: Span): string {
    const { line, column } = this.lines.positionAt(start);
    return `${this.file}:${line + 1}:${column + 1}`;
  }

  /** The source line, clipped around the span, and a marker under it. */
  private excerpt(span: Span, style: Parameters<Paint>[0]): string[] {
    if (this.text === '') return [];
    const { line } = this.lines.positionAt(span.start);
    const whole = this.lines.spanOf(line);
    const from =
      whole.end - whole.start > MOST_IN_LINE
        ? this.boundary(Math.max(whole.start, span.start - MOST_BEFORE))
        : whole.start;
    const to = this.boundary(Math.min(whole.end, from + MOST_IN_LINE));
    const piece = (start: number, end: number): string => quoteForTerminal(this.text.slice(start, Math.min(end, to)));
    const before = (from > whole.start ? '…' : '') + piece(from, span.start);
    const marker = '^'.repeat(Math.max(1, displayWidth(piece(span.start, span.end))));
    const number = String(line + 1);
    return [
      `${this.paint('faint', `  ${number} |`)} ${before}${piece(span.start, to)}${to < whole.end ? '…' : ''}`,
      `${this.paint('faint', `  ${' '.repeat(number.length)} |`)} ${' '.repeat(displayWidth(before))}${this.paint(style, marker)}`,
    ];
  }

  /** Steps back from the middle of a surrogate pair. */
  private boundary(offset: number): number {
    return (this.text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
  }
}

import { endOfLine, startOfNextLine } from '../syntax/lines';
import { warning, type Problem } from '../syntax/problem';
import { unicodeEscape } from '../syntax/quoting';
import type { SourceFile } from '../syntax/source-file';
import { MOST_SHOWN } from './diagnostics';
import type { Scope } from './symbols';

// Tabs and line ends are not among them, and a NUL is an error of its own.
const CONTROLS = /[^\0\t-\r -~\xA0-\uFFFF]/g;
const CONTROLS_AND_SEPARATORS = /[^\0\t-\r -~\xA0-\u2027\u202A-\uFFFF]/g;

/** Warns of raw control characters: they cannot be seen, and some editors show them as line ends. */
export function warnOfControlCharacters({ files, problems }: Scope): void {
  for (const file of files) if (file.isRead) warnInFile(file, problems);
}

function warnInFile({ text, start }: SourceFile, problems: Problem[]): void {
  // In a file of one line, Unicode's line and paragraph separators were most likely meant to end lines.
  const invisible = startOfNextLine(text, 0) === text.length ? CONTROLS_AND_SEPARATORS : CONTROLS;
  invisible.lastIndex = 0;
  for (let warnings = 0; warnings < MOST_SHOWN; warnings++) {
    const match = invisible.exec(text);
    if (!match) return;
    problems.push(
      warning(
        'control-character',
        { start: start + match.index, end: start + match.index + 1 },
        'This line holds an invisible control character.',
        {
          hint: `Remove it, or write it as ${unicodeEscape(match[0])} inside quotes. Only LF, CRLF and CR end a line.`,
        },
      ),
    );
    invisible.lastIndex = endOfLine(text, match.index);
  }
}

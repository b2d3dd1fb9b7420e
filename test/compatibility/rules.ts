import { FROZEN } from './frozen';

interface Rule {
  reason: string;
  results: RegExp;
  /** Takes the intended change out of today's text, and nothing else. */
  undo(text: string): string;
}

/** Intended changes that reach too many results to list each in corrections/. */
const RULES: Rule[] = [
  {
    reason: 'A script that did not declare its encoding stored wrong characters where the client had another.',
    results: /^(postgres|postgres without data|diff)$/,
    undo: (text) => (/\P{ASCII}/u.test(text) ? text.replace(/^SET client_encoding[^\n]*;\n+/, '') : text),
  },
  {
    reason: 'A rename left the names of NOT NULL constraints behind, which Postgres has from version 18 on.',
    results: /^diff$/,
    undo: (text) => text.replace(/^DO (\$\w*\$)\nDECLARE\n {4}names text\[\];[^]*?^\1;\n/gm, ''),
  },
  {
    reason: 'A warning with a new code stops no output.',
    results: / diagnostics$/,
    undo: (text) =>
      text
        .split('\n')
        .filter((line) => !line.startsWith('warning') || FROZEN.codes.includes(/\[(.*)\]/.exec(line)![1]))
        .join('\n'),
  },
];

export const withoutIntendedChanges = (result: string, text: string) =>
  RULES.reduce((rest, rule) => (rule.results.test(result) ? rule.undo(rest) : rest), text);

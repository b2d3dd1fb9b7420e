import { FILE_START, type Problem } from '../syntax/problem';
import { DATABASE_NAME, onlyFile, type SourceFile } from '../syntax/source-file';

export interface Findings {
  readonly files: readonly SourceFile[];
  readonly problems: readonly Problem[];
}

/** What is about a database has no line, so it stands at the start of a file without text. */
export function inDatabase(problems: readonly Problem[]): Findings {
  return {
    files: onlyFile('', DATABASE_NAME),
    problems: problems.map((problem) => ({ ...problem, span: FILE_START })),
  };
}

import { tokensOf } from '../../sql/lexer';
import type { AnnotationValue } from '../../syntax/declarations';
import { endOfLine } from '../../syntax/lines';
import { error, warning } from '../../syntax/problem';
import type { Scope } from '../symbols';
import { isVersion2 } from '../version';

const SQL_IN_VERSION_1: ReadonlySet<string> = new Set(['check', 'defaultSql']);
const SQL_IN_VERSION_2: ReadonlySet<string> = new Set([
  ...SQL_IN_VERSION_1,
  ...['computed', 'exclude', 'foreignKey', 'index', 'partitionBy', 'primaryKey', 'unique', 'uniqueIndex'],
]);

/**
 * Reports a `//` that CTS and SQL read differently, and says whether the annotation can still take effect.
 * The grammar cannot follow SQL's single quotes, since in version 1 most of these names may hold any prose.
 */
export function checkSqlComment(scope: Scope, known: string, value: AnnotationValue): boolean {
  const isStrict = isVersion2(scope);
  if (!(isStrict ? SQL_IN_VERSION_2 : SQL_IN_VERSION_1).has(known) || value.quoted !== undefined) return true;
  const misread = findMisread(scope.text.slice(value.start, endOfLine(scope.text, value.end)), value.text.length);
  if (!misread) return true;
  const start = value.start + misread.offset;
  scope.problems.push(
    (isStrict ? error : warning)('comment-in-sql', { start, end: start + 2 }, misread.message, {
      hint: 'Put all of the SQL in double quotes, and double each " and \\ inside it.',
    }),
  );
  return !isStrict;
}

/** `line` starts with the value, which is `length` long. */
function findMisread(line: string, length: number): { offset: number; message: string } | undefined {
  if (!line.includes('//')) return undefined;
  for (const { kind, start, end } of tokensOf(line)) {
    if (start >= length) break;
    const offset = end > length ? line.indexOf('//', length) : -1;
    if (offset >= 0) return { offset, message: "This // starts a comment, although it is inside SQL's quotes." };
    if (kind === 'symbol' && /^\s\/\/(\s|$)/.test(line.slice(start - 1, start + 3)))
      return {
        offset: start,
        message: 'This // does not start a comment, because a " before it is read as an opening quote.',
      };
  }
  return undefined;
}

import { isSqlParserLoaded, loadSqlParser } from '../sql/parser';
import { isCsvParserLoaded, loadCsvParser } from '../syntax/csv-document';
import type { AnnotationValue, Declaration } from '../syntax/declarations';
import { attempt, ClauseError } from './clauses/cursor';
import { readIndex, readPartitioning, type IndexClause } from './clauses/index-clause';
import { sourceOf } from './clauses/source';
import { namesFiles } from './files/includes';
import { isVersion2Line } from './version';

const LISTS: ReadonlySet<string> = new Set(['index', 'uniqueIndex', 'unique', 'exclude', 'primaryKey', 'partitionBy']);

/** Whether `resolve` or a target will call Postgres's parser, which `loadSqlParser` must then have loaded. */
export function needsSqlParser(declarations: readonly Declaration[]): boolean {
  return declarations.some(isVersion2Line) && declarations.some(holdsSql);
}

/** Gives nothing if there is nothing to wait for. */
export function loadParsersFor(declarations: readonly Declaration[]): Promise<void> | undefined {
  const sql = !isSqlParserLoaded() && needsSqlParser(declarations) ? loadSqlParser() : undefined;
  const needsCsv = !isCsvParserLoaded() && declarations.some((each) => namesFiles(each) && each.target);
  return needsCsv ? Promise.all([sql, loadCsvParser()]).then(() => undefined) : sql;
}

function holdsSql(declaration: Declaration): boolean {
  if (declaration.kind !== 'annotation') return declaration.kind === 'sql';
  const { name, value } = declaration;
  if (name.text === 'check' || name.text === 'computed' || name.text === 'defaultSql') return true;
  return value !== undefined && LISTS.has(name.text) && holdsExpression(name.text, value);
}

function holdsExpression(name: string, value: AnnotationValue): boolean {
  const read = name === 'partitionBy' ? readPartitioning : readIndex;
  const clause = attempt<Pick<IndexClause, 'items' | 'where'>>(read, sourceOf(value));
  return (
    !(clause instanceof ClauseError) &&
    (clause.where !== undefined || clause.items.some(({ expression }) => expression))
  );
}

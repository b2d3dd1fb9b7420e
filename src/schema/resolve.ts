import type { ParsedText } from '../syntax/parsed-text';
import { applyCommon } from './annotations/apply-common';
import { applyFieldAnnotations } from './annotations/apply-field';
import { applySettings } from './annotations/apply-schema';
import { applyTableAnnotations } from './annotations/apply-table';
import { attachFieldAnnotations, attachSchemaAnnotations, attachTypeAnnotations } from './annotations/attach';
import { resolveConstraints } from './constraints';
import { warnOfControlCharacters } from './control-characters';
import { declare } from './declare';
import { applyDisplayFormats } from './display';
import { applyDefault } from './fields/defaults';
import { expandFields } from './fields/expand';
import { Expander } from './fields/groups';
import { applySequence } from './fields/identity';
import { applyKey } from './fields/keys';
import { deriveNames, nameFields } from './fields/names';
import { linkReferences } from './fields/references';
import { keyFieldsOf, readStatedKey } from './fields/stated-key';
import { typeFields } from './fields/types';
import { singleFile } from './files/join';
import type { FileSet } from './files/set';
import { reportHabits } from './habits';
import type { Cell, Schema } from './model';
import { placeInNamespaces } from './namespaces';
import { checkObjectNames } from './object-names';
import { checkRecords } from './records';
import type { FilledTables } from './records/reuse';
import { excludeTablesWithProblems, planReuse, relink, type Referrers, type Reuse } from './reuse';
import { checkLoops } from './sql-lines/loops';
import { checkNamesInSql } from './sql-lines/names';
import { checkPrerequisites } from './sql-lines/objects';
import { sqlSeenByTables } from './sql-lines/provided';
import { readSqlLines } from './sql-lines/read';
import { nameColumns, nameTypes } from './sql-names';
import { NONE, type RecordSymbol, type Scope, type TableSymbol } from './symbols';
import { isVersion2 } from './version';

export interface Analysis {
  /** It lacks the tables and records that have errors, so a reference may name a missing table. */
  readonly schema: Schema;
  /** The symbols, with the problems in the order in which they were found. */
  readonly scope: Scope;
  readonly files: FileSet;
  /** For the analysis after the next edit. */
  readonly referrers?: Referrers | undefined;
  /** The records that it can reuse. */
  readonly filled?: FilledTables | undefined;
}

/**
 * `loadParsersFor` must have finished for these declarations.
 * With the analysis from before an edit of the same documents, it does only what the edit calls for. That analysis must not be used again.
 */
export function resolve(
  source: FileSet | ParsedText,
  previous?: Analysis,
  foreignTypes?: ReadonlySet<string>,
): Analysis {
  const files = 'files' in source ? source : singleFile({ path: undefined, name: undefined, document: source });
  let reuse = previous && planReuse(previous.scope, files.declarations, previous.referrers);
  let scope = beginScope(files, reuse, foreignTypes);
  if (previous && reuse && sqlSeenByTables(previous.scope) !== sqlSeenByTables(scope)) {
    reuse = undefined;
    scope = beginScope(files, reuse, foreignTypes);
  }
  attachTypeAnnotations(scope);
  placeInNamespaces(scope);
  nameTypes(scope);
  resolveTables(scope, reuse);
  if (isVersion2(scope)) {
    resolveConstraints(scope);
    checkObjectNames(scope);
    checkLoops(scope);
    checkNamesInSql(scope);
    checkPrerequisites(scope);
  }
  applyDisplayFormats(scope);
  const earlier = previous && previous.scope.patternBudget >= 0 ? previous.filled : undefined;
  const filled = checkRecords(scope, earlier);
  // The limit on pattern matching is reached. Only a full analysis finds the value at which that happens.
  if (earlier && scope.patternBudget < 0) return resolve(files, undefined, foreignTypes);
  excludeTablesWithProblems(scope);
  if (!files.isWhole) dropUnknownNames(scope);
  reportHabits(scope);
  return { schema: schemaOf(scope), scope, files, referrers: reuse?.referrers, filled };
}

/** The symbols, and what holds for the whole schema. */
function beginScope(files: FileSet, reuse: Reuse | undefined, foreignTypes: Scope['foreignTypes']): Scope {
  const scope = declare(files, reuse);
  scope.foreignTypes = foreignTypes;
  warnOfControlCharacters(scope);
  attachSchemaAnnotations(scope);
  applySettings(scope);
  readSqlLines(scope);
  return scope;
}

/** Each pass does as much as it can for one table, while that table is in the processor's cache. */
function resolveTables(scope: Scope, reuse: Reuse | undefined): void {
  const tables = scope.tables.filter(({ isKept }) => !isKept);
  const owners = scope.allGroups.concat(tables);
  const expander = new Expander(scope);
  const waiting: TableSymbol[] = [];
  for (const owner of owners) {
    expandFields(scope, expander, owner);
    if (!nameFields(scope, owner)) waiting.push(owner);
    if (owner.declaration.noKey) readStatedKey(owner);
  }
  if (reuse) relink(scope, tables, reuse);
  deriveNames(scope, waiting);
  attachFieldAnnotations(scope, tables);
  for (const table of tables) table.key = keyFieldsOf(scope, table);
  typeFields(scope, owners);
  for (const symbol of scope.enums) applyCommon(scope, symbol, symbol.model);
  for (const { fields } of scope.allGroups) for (const field of fields) applyDefault(scope, field);
  for (const table of tables) completeTable(scope, table);
  linkReferences(scope, tables);
}

function completeTable(scope: Scope, table: TableSymbol): void {
  nameColumns(scope, table);
  applyKey(scope, table);
  for (const field of table.fields) {
    applySequence(scope, field);
    applyFieldAnnotations(scope, field);
    applyDefault(scope, field);
    if (field.model?.unique) field.isMarkedUnique = true;
  }
  applyTableAnnotations(scope, table);
  const [key] = table.fields;
  if (key?.model && table.keyLength === 1) key.model.unique = false;
  collectFields(scope, table);
}

/** Gives the table's model its fields, unless a mistake hides one of them. */
function collectFields(scope: Scope, table: TableSymbol): void {
  const { fields, fieldsByName, firstBrokenField, model } = table;
  const models = fields.map((field) => field.model);
  const isValid =
    firstBrokenField === undefined && fieldsByName.size === fields.length && scope.types.get(model.name) === table;
  if (isValid && models.every((field) => field !== undefined)) model.fields = models;
  else table.isReusable = false;
}

/** A name that is not found may well be declared in the file that could not be read. */
function dropUnknownNames({ problems }: Scope): void {
  const kept = problems.splice(0).filter(({ code }) => !/^unknown-(table|type|group|capture|record)$/.test(code));
  for (const problem of kept) problems.push(problem);
}

function schemaOf(scope: Scope): Schema {
  const { naming, extensions, ignored, annotations = [] } = scope.schema;
  for (const { model, records } of scope.tables)
    model.records = records.length > 0 ? records.filter(isComplete).map(({ cells }) => cells) : NONE;
  return {
    enums: scope.enums.filter((symbol) => scope.types.get(symbol.model.name) === symbol).map(({ model }) => model),
    tables: scope.tables.map(({ model }) => model).filter(({ fields }) => fields.length > 0),
    ...(naming && { naming }),
    annotations: annotations.map(({ model }) => model),
    ...(isVersion2(scope) && { version: 2 }),
    ...(extensions.size > 0 && { extensions: [...extensions.keys()] }),
    ...(ignored.size > 0 && { ignored: [...ignored] }),
    ...(scope.statements.length > 0 && { statements: scope.statements.map(({ sql }) => sql) }),
  };
}

export function isComplete(record: RecordSymbol): record is RecordSymbol & { readonly cells: Cell[] } {
  return !record.cells.includes(undefined);
}

import { sourceOf, textOfToken } from '../../schema/clauses/source';
import { creates } from '../../schema/sql-lines/provided';
import { tableNamed, type FieldSymbol, type Scope, type TableSymbol, type TypeSymbol } from '../../schema/symbols';
import { isVersion2 } from '../../schema/version';
import type { AnnotationDeclaration } from '../../syntax/declarations';
import type { Span } from '../../syntax/problem';
import { mentionsInValue } from '../mentions';
import { namesInStatement, type StatementNames } from '../sql-lines/names';
import { columnOf, typeAt } from '../sql-lines/sources';
import { holdsClause } from '../symbols';

/** SQL in which a rename cannot tell what each name means. */
interface Passage {
  readonly span: Span;
  readonly text: string;
  /** Whether it may name this table's columns. */
  readonly reaches: (table: TableSymbol) => boolean;
  /** Set for the strings of a checked expression, which can hold values but no names. */
  readonly onlyValues?: boolean;
  readonly names?: StatementNames;
}

const WORD_CHARACTER = String.raw`[\p{L}\p{N}_$]`;
const DERIVED_NAME = /(?<![\p{L}\p{N}_$])[\p{L}\p{N}_$]+_(seq|pkey|fkey|key|idx|check|excl|on_update)\d*\b/giu;

function wordPattern(word: string, flags: string): RegExp {
  const escaped = word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/["']/g, '$&+');
  return new RegExp(`(?<!${WORD_CHARACTER})${escaped}(?!${WORD_CHARACTER})`, flags);
}

/** Finds the SQL that a rename may leave wrong. */
export class SqlUses {
  private readonly passages: Passage[];

  constructor(private readonly scope: Scope) {
    const statements = scope.statements.map((statement) => namesInStatement(scope, statement));
    const spread = new Set(
      statements.flatMap(({ spreadsColumns, sources }) => (spreadsColumns ? [...sources.tables] : [])),
    );
    const inStatements = statements.map((names): Passage => {
      const { statement, sources, unresolved } = names;
      const isOpaque = sources.relations.size === 0 || 'CreateFunctionStmt' in statement.node;
      const reaches = (table: TableSymbol): boolean => isOpaque || sources.tables.has(table) || spread.has(table);
      return { span: statement.span, text: unresolved.join('\n'), reaches, names };
    });
    this.passages = [...inStatements, ...scope.annotationLines.flatMap((line) => this.inAnnotation(line))];
  }

  /** The first place that may need the old name in SQL, or may take the new one for something else. */
  aboutName(symbol: FieldSymbol | TypeSymbol, newName: string): Span | undefined {
    const old = wordPattern(symbol.model?.sqlName ?? '', 'iu');
    return this.passages.find(({ text, reaches, onlyValues, names }) => {
      if (onlyValues) return false;
      if (this.hasNameDerivedFrom(symbol, text)) return true;
      if (symbol.kind === 'field')
        return (
          reaches(symbol.owner) && (old.test(text) || (names !== undefined && this.dependsOn(names, symbol, newName)))
        );
      const isRead = symbol.kind === 'table' && names?.sources.tables.has(symbol);
      return old.test(text) || (isRead && names?.sources.aliases.has(newName));
    })?.span;
  }

  aboutValue(value: string): Span | undefined {
    const old = wordPattern(value, 'u');
    return this.passages.find(({ text }) => old.test(text))?.span;
  }

  /** Whether a statement that does not name the column would change its meaning all the same. */
  private dependsOn(names: StatementNames, field: FieldSymbol, newName: string): boolean {
    const { owner, model } = field;
    const { sources, statement, outputs, mentions } = names;
    if (!sources.tables.has(owner)) return false;
    if (names.joinsByNames || names.bareColumns.has(newName)) return true;
    const isBare = names.bareColumns.has(model?.sqlName ?? '');
    if (isBare && [...sources.tables].some((table) => columnOf(table, newName))) return true;
    const isOwnAlias = mentions.some(({ symbol, output }) => symbol === field && output?.alias === newName);
    if (outputs.sortedBy.has(model?.sqlName) && outputs.aliases.has(newName) && !isOwnAlias) return true;
    // An external table may list the columns that a view gets from `*`.
    const { address } = statement;
    const view = names.spreadsColumns && address ? typeAt(this.scope, [address.schema, address.name]) : undefined;
    return view !== owner && columnOf(view, model?.sqlName) !== undefined;
  }

  /** As `task_id_seq` is from the table `task` and its column `id`. */
  private hasNameDerivedFrom(symbol: FieldSymbol | TypeSymbol, text: string): boolean {
    const table = symbol.kind === 'field' ? symbol.owner : symbol;
    const column = symbol.kind === 'field' ? `_${symbol.model?.sqlName}_` : '';
    return (text.match(DERIVED_NAME) ?? []).some(
      (name) =>
        name.startsWith(`${table.model.sqlName}_`) &&
        name.includes(column) &&
        !creates(this.scope, 'SEQUENCE', name) &&
        !creates(this.scope, 'INDEX', name),
    );
  }

  private inAnnotation(line: AnnotationDeclaration): Passage[] {
    const { scope } = this;
    const { value, target } = line;
    const name = line.name.text.toLowerCase();
    const isRaw = name === 'defaultsql' || (name === 'check' && !isVersion2(scope));
    if (!value || !(isRaw || holdsClause(scope, line))) return [];
    const source = sourceOf(value);
    const resolved = new Set(mentionsInValue(scope, line).map(({ span }) => span.start));
    const text = source.tokens
      .filter((token) => !resolved.has(source.spanOf(token).start) && (isRaw || token.kind === 'string'))
      .map((token) => textOfToken(source, token))
      .join(' ');
    const reaches = (table: TableSymbol): boolean => name === 'check' && table === tableNamed(scope, target);
    return [{ span: value, text, reaches, onlyValues: !isRaw }];
  }
}

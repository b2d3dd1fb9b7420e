import type { ColumnRef, Node, TypeName } from 'libpg-query';
import type { EnumSymbol, FieldSymbol, Mention, Scope, StatementSymbol, TypeSymbol } from '../../schema/symbols';
import { nameOf, type Token } from '../../sql/lexer';
import { allOf, as, objectsIn, relationPath, strings } from '../../sql/nodes';
import { Statement } from '../../sql/statement';
import type { Span } from '../../syntax/problem';
import { Outputs } from './outputs';
import { columnOf, Sources, typeAt } from './sources';

export interface SqlMention extends Mention {
  /** Set for a column that a query gives out. Its `span` runs to the end of the `AS alias`, if there is one. */
  readonly output?: { readonly span: Span; readonly alias: string | undefined };
}

/** The properties of the parser's nodes that never name a table, a column or a value. */
const OTHER_NAMES =
  /^((alias|cte|trig|idx|rule|def|schema|role|ext)name|(policy|cmd|priv)_name|comment|relpersistence|accessMethod)$/;
const ON_A_COLUMN = /^AT_(ColumnDefault|(Set|Drop)NotNull|Set(Statistics|Storage|Compression|Options)|ResetOptions)$/;

const found = new WeakMap<StatementSymbol, StatementNames>();

export function namesInStatement(scope: Scope, statement: StatementSymbol): StatementNames {
  const names = found.get(statement) ?? new StatementNames(scope, statement);
  found.set(statement, names);
  return names;
}

/** Sorts a statement's names into those that surely mean a part of the schema, and those that only Postgres can tell. */
export class StatementNames {
  readonly mentions: SqlMention[] = [];
  /** Names and texts that may mean anything, such as a function's body. */
  readonly unresolved: string[] = [];
  readonly sources: Sources;
  /** The names of columns that stand without their table. */
  readonly bareColumns = new Set<string>();
  /** Whether it passes on columns without naming them, as `*` and a partition do. */
  readonly spreadsColumns: boolean;
  readonly joinsByNames: boolean;
  readonly outputs: Outputs;
  private readonly text: Statement;
  /** The parser's objects whose text is accounted for. */
  private readonly settled = new Set<object | undefined>();
  private readonly placed = new Set<Token>();
  private readonly columns = new Map<ColumnRef | undefined, FieldSymbol>();

  constructor(
    private readonly scope: Scope,
    readonly statement: StatementSymbol,
  ) {
    const { node, sql } = statement;
    const objects = objectsIn(node);
    const nodes = objects as Node[];
    this.text = new Statement({ start: 0, end: sql.length, sql });
    this.sources = new Sources(scope, statement, objects);
    this.outputs = new Outputs(objects);
    this.spreadsColumns = objects.some((part) => 'A_Star' in part || 'CreateStmt' in part);
    this.joinsByNames = objects.some((part) => 'isNatural' in part);
    for (const [relation, table] of this.sources.relations) {
      const last = relationPath(relation).length - 1;
      if (table && this.place(relation.location, last, relation.relname, table)) this.settled.add(relation);
    }
    for (const column of allOf('ColumnRef', nodes)) this.resolveColumn(column);
    for (const part of objects) {
      if ('names' in part) this.resolveType(part as TypeName);
      if ('funcname' in part) this.settle(part.funcname as Node[]);
    }
    for (const part of nodes) this.resolveValues(part);
    this.placeByElimination(this.namesWithoutPlace(nodes));
    this.collectUnresolved(objects);
  }

  private resolveColumn(column: ColumnRef): void {
    const { sources, outputs } = this;
    const { fields = [], location } = column;
    const [name, qualifier] = fields.map((part) => as('String', part)?.sval).reverse();
    const last = fields.length - 1;
    const table = qualifier === undefined ? undefined : sources.tableCalled(qualifier);
    if (qualifier !== undefined && table) {
      const isOwnName = qualifier === table.model.sqlName && !sources.aliases.has(qualifier);
      if (isOwnName ? this.place(location, last - 1, qualifier, table) : qualifier !== table.model.sqlName)
        this.settle(fields.slice(0, last));
    }
    if (last === 0 && name !== undefined) this.bareColumns.add(name);
    const field = last === 0 ? sources.fieldCalled(name) : columnOf(table, name);
    if (!field || outputs.unclear.has(column)) return;
    this.columns.set(column, field);
    const index = this.text.tokenIndexAt(location ?? 0) + 2 * last;
    const output = outputs.alone.has(column) ? this.outputAt(index, outputs.alone.get(column)) : undefined;
    if (outputs.alone.has(column) && !output) return;
    if (this.place(location, last, name, field, output && { output })) this.settle(fields.slice(last));
  }

  /** Undefined before a parenthesis, which may well be around the column. */
  private outputAt(index: number, alias: string | undefined): SqlMention['output'] {
    const { text } = this;
    const [token, next, third] = text.tokens.slice(index, index + 3);
    const last = alias === undefined ? token : text.textOf(next).toLowerCase() === 'as' ? third : next;
    if (!token || !last || text.textOf(next) === ')') return undefined;
    return { span: this.statement.spanOf({ start: token.start, end: last.end }), alias };
  }

  private resolveType({ names = [], location, pct_type: isColumnType }: TypeName): void {
    const path = strings(names);
    const type = typeAt(this.scope, path);
    if (!isColumnType && (!type || this.place(location, path.length - 1, path.at(-1), type))) this.settle(names);
  }

  private resolveValues(node: Node): void {
    const cast = as('TypeCast', node);
    const type = cast?.typeName && !cast.typeName.arrayBounds && typeAt(this.scope, strings(cast.typeName.names));
    if (type && type.kind === 'enum' && cast.arg) this.placeValues(type, [cast.arg]);
    const { lexpr, rexpr, kind } = as('A_Expr', node) ?? {};
    if (!lexpr || !rexpr || kind === 'AEXPR_OP_ANY' || kind === 'AEXPR_OP_ALL') return;
    for (const [one, other] of [[lexpr, rexpr] as const, [rexpr, lexpr] as const]) {
      const field = this.columns.get(as('ColumnRef', one));
      if (field?.enum && !field.model?.array) this.placeValues(field.enum, as('List', other)?.items ?? [other]);
    }
  }

  private placeValues(symbol: EnumSymbol, nodes: readonly Node[]): void {
    for (const { sval, location = 0 } of allOf('A_Const', nodes)) {
      const token = this.text.tokens[this.text.tokenIndexAt(location)];
      if (!sval || token?.kind !== 'string' || /[\r\n]/.test(this.text.textOf(token))) continue;
      this.mentions.push({ span: this.statement.spanOf(token), symbol, value: sval.sval ?? '' });
      this.settled.add(sval);
    }
  }

  /** The parser gives no location for these. Each has the object that holds its text. */
  private namesWithoutPlace(nodes: readonly Node[]): [object | undefined, FieldSymbol | TypeSymbol | undefined][] {
    const comment = as('CommentStmt', this.statement.node);
    if (comment) {
      const parts = allOf('String', as('List', comment.object)?.items);
      const path = parts.map(({ sval = '' }) => sval);
      const isOfPart = /^OBJECT_(COLUMN|TABCONSTRAINT|TRIGGER|POLICY|RULE)$/.test(comment.objtype ?? '');
      const table =
        isOfPart || comment.objtype === 'OBJECT_TABLE'
          ? typeAt(this.scope, isOfPart ? path.slice(0, -1) : path)
          : undefined;
      const field = comment.objtype === 'OBJECT_COLUMN' ? columnOf(table, path.at(-1)) : undefined;
      return [
        [parts.at(isOfPart ? -2 : -1), table],
        [parts.at(-1), field],
      ];
    }
    if (this.sources.tables.size !== 1) return [];
    const listed = [
      ...allOf('CreateTrigStmt', nodes).flatMap(({ columns = [] }) => columns),
      ...allOf('AccessPriv', nodes).flatMap(({ cols = [] }) => cols),
      ...allOf('Constraint', nodes).flatMap(({ keys = [] }) => keys),
    ];
    const named = [
      ...allOf('IndexElem', nodes),
      ...allOf('AlterTableCmd', nodes).filter(({ subtype = '' }) => ON_A_COLUMN.test(subtype)),
    ];
    return [
      ...allOf('String', listed).map((part) => ({ part, name: part.sval })),
      ...named.map((part) => ({ part, name: part.name })),
    ].map(({ part, name }) => [part, this.sources.fieldCalled(name)]);
  }

  /** The number of remaining tokens with a name must equal the number of its uses. */
  private placeByElimination(uses: ReturnType<StatementNames['namesWithoutPlace']>): void {
    for (const symbol of new Set(uses.flatMap(([, used]) => used ?? []))) {
      const holders = uses.filter(([, used]) => used === symbol);
      const tokens = this.text.tokens.filter(
        (token) => !this.placed.has(token) && nameOf(this.statement.sql, token) === symbol.model?.sqlName,
      );
      if (tokens.length !== holders.length) continue;
      for (const token of tokens) this.mention(token, symbol);
      for (const [holder] of holders) this.settled.add(holder);
    }
  }

  private collectUnresolved(objects: readonly object[]): void {
    for (const part of objects) {
      if (this.settled.has(part) || this.outputs.items.has(part)) continue;
      for (const [key, text] of Object.entries(part))
        if (typeof text === 'string' && !OTHER_NAMES.test(key)) this.unresolved.push(text);
    }
  }

  /** Notes a step of the dotted name at a location, if it is spelled as expected. */
  private place(
    location: number | undefined,
    step: number,
    name: string | undefined,
    symbol: Mention['symbol'],
    details?: Pick<SqlMention, 'output'>,
  ): boolean {
    const token = this.text.tokens[this.text.tokenIndexAt(location ?? 0) + 2 * step];
    if (!token || nameOf(this.statement.sql, token) !== name) return false;
    this.mention(token, symbol, details);
    return true;
  }

  private mention(token: Token, symbol: Mention['symbol'], details?: Pick<SqlMention, 'output'>): void {
    this.placed.add(token);
    this.mentions.push({ span: this.statement.spanOf(token), symbol, isSqlName: true, ...details });
  }

  private settle(names: readonly Node[]): void {
    for (const name of allOf('String', names)) this.settled.add(name);
  }
}

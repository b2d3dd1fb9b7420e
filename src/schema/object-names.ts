import { spellAddress } from '../sql/definitions';
import { nameKey, type QualifiedName } from '../sql/names';
import { allOf, as } from '../sql/nodes';
import { show, type Span } from '../syntax/problem';
import { readingPosition } from './files/set';
import { reportDuplicate } from './lookup';
import { sqlNameOfType } from './sql-lines/provided';
import { checkLabel } from './sql-names';
import { annotatedTables, knownAnnotation, type Scope, type StatementSymbol, type TableSymbol } from './symbols';

/** A name in one of the spaces where Postgres allows each only once. */
interface Claim {
  readonly key: string;
  readonly name: string;
  readonly noun: string;
  readonly span: Span;
}

const RELATIONS = /^((FOREIGN )?TABLE|(MATERIALIZED )?VIEW|SEQUENCE|INDEX)$/;
/** A table or a view is also the type of its rows. */
const TYPES = /^((FOREIGN )?TABLE|(MATERIALIZED )?VIEW|TYPE|DOMAIN)$/;

const relation = (name: QualifiedName): string => `relation ${nameKey(name)}`;
const type = (name: QualifiedName): string => `type ${nameKey(name)}`;
const constraint = (table: QualifiedName, name: string): string => `constraint ${nameKey(table)}\0\0${name}`;

/** Refuses two objects of one SQL name, whichever lines state them. Derived names give way, so they never collide. */
export function checkObjectNames(scope: Scope): void {
  const claims: Claim[] = [];
  for (const [name, span] of scope.schema.extensions)
    claims.push({ key: spellAddress({ kind: 'EXTENSION', schema: '', name }), name, noun: 'extension', span });
  const types = [...scope.types.values()].filter((symbol) => symbol.kind !== 'table' || !symbol.model.external);
  for (const table of annotatedTables(scope))
    if (!table.model.external && scope.types.get(table.model.name) === table)
      claims.push(...claimsOfTable(scope, table));
  for (const statement of scope.statements) claims.push(...claimsOfStatement(statement));
  // This runs at each keystroke, and most tables share their bare name with nothing.
  const names = new Set(claims.map(({ name }) => name));
  const shared = new Set<string>();
  for (const { model } of types) (names.has(model.sqlName) ? shared : names).add(model.sqlName);
  for (const symbol of types.filter(({ model }) => shared.has(model.sqlName))) {
    const own = sqlNameOfType(symbol);
    const span = knownAnnotation(symbol, 'sqlName')?.span ?? symbol.declaration.name;
    const keys = symbol.kind === 'enum' ? [type(own)] : [type(own), relation(own)];
    for (const key of keys) claims.push({ key, name: own.name, noun: symbol.kind, span });
  }
  const taken = new Map<string, Claim>();
  const reported = new Set<Span>();
  const positionOf = ({ span }: Claim): number => readingPosition(scope, span.start);
  for (const claim of claims.sort((a, b) => positionOf(a) - positionOf(b))) {
    const { key, name, span } = claim;
    const first = taken.get(key);
    if (!first) taken.set(key, claim);
    if (!first || reported.has(span)) continue;
    reported.add(span);
    const article = /^[aeio]/.test(first.noun) ? 'an' : 'a';
    reportDuplicate(scope, span, first.span, `In SQL there is already ${article} ${first.noun} named ${show(name)}.`);
  }
}

function claimsOfTable(scope: Scope, table: TableSymbol): Claim[] {
  const claims: Claim[] = [];
  const add = (noun: 'constraint' | 'index' | 'sequence', name: string | undefined, span: Span | undefined): void => {
    if (name === undefined || !span) return;
    checkLabel(scope, name, span, 'name');
    const own = sqlNameOfType(table);
    const key = noun === 'constraint' ? constraint(own, name) : relation({ schema: own.schema, name });
    claims.push({ key, name, noun, span });
  };
  for (const { model, nameSpan } of table.constraints) {
    if ('items' in model) add('index', model.name, nameSpan);
    if (!model.kind.endsWith('index')) add('constraint', model.name, nameSpan);
  }
  for (const field of table.fields) {
    if (!field.annotations) continue;
    add('constraint', field.model?.reference?.name, knownAnnotation(field, 'foreignKeyName')?.span);
    add('sequence', field.model?.sequenceName, knownAnnotation(field, 'sequenceName')?.span);
  }
  return claims;
}

function claimsOfStatement({ action, address, node, span }: StatementSymbol): Claim[] {
  if (!address) return [];
  const { kind, name } = address;
  if (action !== 'create') {
    return allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds).flatMap(({ subtype, def }) => {
      const added = subtype === 'AT_AddConstraint' ? as('Constraint', def)?.conname : undefined;
      return added === undefined ? [] : { key: constraint(address, added), name: added, noun: 'constraint', span };
    });
  }
  // A type with no definition only holds the name, for the functions that its full definition needs.
  if (kind === 'TYPE' && 'DefineStmt' in node && !node.DefineStmt.definition) return [];
  const keys = [
    ...(TYPES.test(kind) ? [type(address)] : []),
    ...(RELATIONS.test(kind) || 'CompositeTypeStmt' in node ? [relation(address)] : []),
  ];
  const other = spellAddress({ ...address, kind: /^(PROCEDURE|AGGREGATE)$/.test(kind) ? 'FUNCTION' : kind });
  return (keys.length > 0 ? keys : [other]).map((key) => ({ key, name, noun: kind.toLowerCase(), span }));
}

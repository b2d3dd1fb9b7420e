import type {
  AlterDomainStmt,
  AlterEnumStmt,
  AlterTableCmd,
  ColumnDef,
  CompositeTypeStmt,
  Constraint,
  CreateDomainStmt,
  CreateEnumStmt,
} from 'libpg-query';
import type { Attribute } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { isSameName } from '../../sql/names';
import { allOf, as, relationPath, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { show } from '../../syntax/problem';
import type { Database } from './database-state';
import { renameEnumValue } from './rename-value';
import { Refusal, type CompositeState, type DomainState, type TableState } from './state';
import { appendColumn, readDefault } from './tables/columns';
import { readCheck } from './tables/constraints';
import { collationOf } from './text/expressions';
import { indexOf } from './text/tokens';
import { typeName, typeText } from './text/types';

const notCreated = (path: readonly string[]): Refusal => new Refusal(`${show(path.join('.'))} is not created above`);

export function createEnum(node: CreateEnumStmt, database: Database): void {
  database.add({
    kind: 'enum',
    ...database.place(strings(node.typeName)),
    values: strings(node.vals),
    origin: database.origin,
  });
}

export function alterEnum(node: AlterEnumStmt, database: Database, statement: Statement): void {
  const type = database.findType(strings(node.typeName));
  if (type?.kind !== 'enum') throw notCreated(strings(node.typeName));
  // The parser leaves out an empty string.
  const has = (word: string): boolean =>
    indexOf(statement, word, indexOf(statement, 'value') - 1) < statement.tokens.length;
  const { oldVal = has('rename') ? '' : undefined, newVal = '', newValIsAfter } = node;
  const { newValNeighbor = has('before') || has('after') ? '' : undefined } = node;
  if (type.values.includes(newVal)) return;
  const index = type.values.findIndex((value) => value === (oldVal ?? newValNeighbor));
  if (oldVal === undefined) {
    type.values = type.values.toSpliced(
      index < 0 ? type.values.length : index + Number(newValIsAfter ?? false),
      0,
      newVal,
    );
  } else if (index >= 0) {
    type.values = type.values.with(index, newVal);
    renameEnumValue(database, type, oldVal, newVal);
  }
}

export function createDomain(node: CreateDomainStmt, database: Database, statement: Statement): void {
  const domain: DomainState = {
    kind: 'domain',
    ...database.place(strings(node.domainname)),
    type: typeText(node.typeName),
    collation: collationOf(node.collClause?.collname),
    notNull: false,
    checks: [],
    origin: database.origin,
  };
  const constraints = allOf('Constraint', node.constraints);
  for (const constraint of constraints) {
    if (constraint.contype === 'CONSTR_DEFAULT')
      domain.default = readDefault(statement, domain.type, constraint.raw_expr, [...constraints, node.collClause]);
    else constrain(database, statement, domain, constraint);
  }
  database.add(domain);
}

function constrain(database: Database, statement: Statement, domain: DomainState, node: Constraint): void {
  if (node.contype === 'CONSTR_NOTNULL') Object.assign(domain, { notNull: true, notNullName: node.conname });
  if (node.contype !== 'CONSTR_CHECK') return;
  const check = readCheck(database, statement, node, domain);
  for (let number = 1; node.conname === undefined && domain.checks.some(({ name }) => name === check.name); number++)
    check.name = postgresChoice(domain.name, undefined, `check${number}`);
  domain.checks.push(check);
}

export function alterDomain(node: AlterDomainStmt, database: Database, statement: Statement): void {
  const domain = database.findType(strings(node.typeName));
  // A dump made with --clean drops constraints first.
  if (domain?.kind !== 'domain' && node.subtype === 'X') return;
  if (domain?.kind !== 'domain') throw notCreated(strings(node.typeName));
  // The parser's letters: default, NOT NULL, NULL, add, drop and validate.
  switch (node.subtype) {
    case 'T':
      domain.default = readDefault(statement, domain.type, node.def);
      return;
    case 'O':
    case 'N':
      domain.notNull = node.subtype === 'O';
      return;
    case 'C':
      return constrain(database, statement, domain, as('Constraint', node.def) ?? {});
    case 'X':
      if (node.name === (domain.notNullName ?? postgresChoice(domain.name, undefined, 'not_null')))
        domain.notNull = false;
      domain.checks = domain.checks.filter(({ name }) => name !== node.name);
      return;
    case 'V':
      for (const check of domain.checks) if (check.name === node.name) check.notValid = undefined;
  }
}

function attributeOf({ colname = '', typeName: type, collClause }: ColumnDef = {}): Attribute {
  return { name: colname, type: typeText(type), collation: collationOf(collClause?.collname) };
}

export function createComposite(node: CompositeTypeStmt, database: Database): void {
  const attributes = allOf('ColumnDef', node.coldeflist).map(attributeOf);
  database.add({
    kind: 'composite',
    ...database.place(relationPath(node.typevar)),
    attributes,
    origin: database.origin,
  });
}

/** The tables that are `OF` a type, and so change with it. */
export function tablesOf(database: Database, type: CompositeState): TableState[] {
  return database.tables().filter(({ settings }) => {
    const rowType = settings.get('of')?.set.slice('OF '.length);
    return rowType !== undefined && isSameName(typeName(rowType), type);
  });
}

export function alterComposite(database: Database, type: CompositeState, { subtype, name, def }: AlterTableCmd): void {
  const attribute = attributeOf(as('ColumnDef', def));
  const tables = tablesOf(database, type);
  if (subtype === 'AT_AddColumn') {
    type.attributes.push(attribute);
    for (const table of tables) appendColumn(table, { ...attribute, notNull: false });
  } else if (subtype === 'AT_DropColumn') {
    type.attributes = type.attributes.filter((other) => other.name !== name);
    for (const table of tables) table.columns = table.columns.filter((other) => other.name !== name);
  } else {
    for (const other of [...type.attributes, ...tables.flatMap(({ columns }) => columns)])
      if (other.name === name) Object.assign(other, attribute, { name });
  }
}

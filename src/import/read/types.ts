import type { AlterDomainStmt, AlterEnumStmt, Constraint, CreateDomainStmt, CreateEnumStmt } from 'libpg-query';
import { show } from '../../syntax/problem';
import type { Domain } from '../database';
import { leftOut } from '../notes';
import { allOf, as, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { readCheck } from './constraints';
import { readExpression } from './expression';
import { noteStatement } from './other-statements';
import type { Session } from './session';

export function createEnum(node: CreateEnumStmt, session: Session, { span }: Statement): void {
  const place = session.place(strings(node.typeName));
  session.create({ kind: 'enum', ...place, span, values: strings(node.vals), renamed: new Map() });
}

export function alterEnum(node: AlterEnumStmt, session: Session, statement: Statement): void {
  const found = session.find(strings(node.typeName));
  if (found?.kind !== 'enum') return noteStatement(session, statement);
  const { values, renamed } = found;
  const { oldVal, newVal = '', newValNeighbor } = node;
  if (values.includes(newVal)) return;
  const index = values.findIndex((value) => value === (oldVal ?? newValNeighbor));
  if (oldVal === undefined) {
    values.splice(index < 0 ? values.length : index + Number(node.newValIsAfter ?? false), 0, newVal);
  } else if (index >= 0) {
    values[index] = newVal;
    for (const [former, current] of renamed) if (current === oldVal) renamed.set(former, newVal);
    renamed.set(oldVal, newVal);
  }
  renamed.delete(newVal);
}

export function createDomain(node: CreateDomainStmt, session: Session, statement: Statement): void {
  const domain: Domain = {
    kind: 'domain',
    ...session.place(strings(node.domainname)),
    span: statement.span,
    base: session.typeOf(node.typeName),
    required: false,
    checks: [],
  };
  const constraints = allOf('Constraint', node.constraints);
  constraints.forEach((constraint, index) => {
    const later = [constraints[index + 1]?.location ?? 0, node.collClause?.location ?? 0];
    const next = Math.min(...later.filter((location) => location > (constraint.location ?? 0)));
    constrain(session, statement, domain, constraint, next);
  });
  if (node.collClause) session.notes.add(leftOut(statement.span, `The collation of ${show(domain.name)}`));
  session.create(domain);
}

function constrain(session: Session, statement: Statement, domain: Domain, node: Constraint, next?: number): void {
  if (node.contype === 'CONSTR_NOTNULL') domain.required = true;
  if (node.contype === 'CONSTR_DEFAULT' && node.raw_expr)
    domain.default = readExpression(session, statement, node.raw_expr, undefined, next);
  for (const check of readCheck(session, statement, node))
    domain.checks.push({ ...check, name: check.name || `${domain.name}_check` });
}

export function alterDomain(node: AlterDomainStmt, session: Session, statement: Statement): void {
  const domain = session.find(strings(node.typeName));
  if (domain?.kind !== 'domain') return node.subtype === 'X' ? undefined : noteStatement(session, statement);
  // The parser's letters: default, NOT NULL, NULL, add, drop and validate.
  switch (node.subtype) {
    case 'T':
      domain.default = node.def && readExpression(session, statement, node.def, undefined);
      return;
    case 'O':
    case 'N':
      domain.required = node.subtype === 'O';
      return;
    case 'C':
      return constrain(session, statement, domain, as('Constraint', node.def) ?? {});
    case 'X':
      domain.checks = domain.checks.filter(({ name }) => name !== node.name);
      return;
    case 'V':
      domain.checks.find(({ name }) => name === node.name)?.extras.delete('NOT VALID');
  }
}

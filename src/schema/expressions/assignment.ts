import { error, show, type Span } from '../../syntax/problem';
import { describeFieldType } from '../inspect';
import type { Field } from '../model';
import { creates, hasUnknownExtension } from '../sql-lines/provided';
import type { Scope } from '../symbols';
import { castOf, ENUM } from '../types/built-ins';
import { describePostgresName, postgresNameOf } from '../types/postgres-name';

/** Refuses an expression whose type, if that is known, Postgres cannot store in the field. */
export function checkAssignment(scope: Scope, field: Field, from: string | undefined, span: Span): void {
  const to = postgresNameOf(field);
  if (from === undefined || to === undefined || creates(scope, 'CAST') || hasUnknownExtension(scope)) return;
  if ((castOf(from, to)?.context ?? 'explicit') !== 'explicit') return;
  const message = `${show(field.name)} is ${describeFieldType(field)}, but this expression gives ${describePostgresName(from)}.`;
  const hint =
    to === ENUM
      ? `Cast each value to the enum: 'value'::${describeFieldType(field)}`
      : 'Change the type of the field, or cast the expression.';
  scope.problems.push(error('invalid-expression', span, message, { hint }));
}

import { PUBLIC, qualify } from '../../sql/names';
import { as, strings } from '../../sql/nodes';
import { quoteName } from '../../sql/quote';
import { error, show } from '../../syntax/problem';
import type { Scope, StatementSymbol } from '../symbols';
import { creates, hasUnknownExtension, isIgnored, sqlNameOfType } from './provided';

const BUILT_IN_TRIGGERS = /^(tsvector_update_trigger(_column)?|suppress_redundant_updates_trigger|RI_FKey_\w+)$/;

/** Refuses an object in a namespace that nothing creates, and a trigger without its function. */
export function checkPrerequisites(scope: Scope): void {
  if (scope.statements.length === 0 || scope.lostStatement || hasUnknownExtension(scope)) return;
  const declared = [...scope.types.values()].map((symbol) => sqlNameOfType(symbol).schema);
  const namespaces = new Set([PUBLIC, 'pg_catalog', ...declared, ...(scope.created.get('SCHEMA') ?? [])]);
  for (const statement of scope.statements) {
    const { action, address, span } = statement;
    if (action !== 'create' || !address) continue;
    if (!namespaces.has(address.schema) && !address.on && !isIgnored(scope, address)) {
      const hint = `Add an SQL line: | CREATE SCHEMA IF NOT EXISTS ${quoteName(address.schema)};`;
      scope.problems.push(
        error('unknown-object', span, `Nothing creates the namespace ${show(address.schema)}.`, { hint }),
      );
    }
    checkTriggerFunction(scope, statement);
  }
}

function checkTriggerFunction(scope: Scope, { node, span }: StatementSymbol): void {
  const path = strings(as('CreateTrigStmt', node)?.funcname);
  const called = qualify(path);
  if (path.length === 0 || called.schema !== PUBLIC || BUILT_IN_TRIGGERS.test(called.name)) return;
  if (creates(scope, 'FUNCTION', called.name) || isIgnored(scope, called)) return;
  const hint = 'Create it in an SQL line. If something else does, list it in ignore@.';
  scope.problems.push(error('unknown-object', span, `There is no function named ${show(called.name)}.`, { hint }));
}

import { qualify } from '../../sql/names';
import { show, warning } from '../../syntax/problem';
import type { ItemClause } from '../clauses/index-clause';
import { fieldCalled } from '../mentions';
import { creates, hasExtension, hasUnknownExtension, isIgnored } from '../sql-lines/provided';
import type { Scope, TableSymbol } from '../symbols';
import { accepts, castOf, isPolymorphic, operatorClasses, UNTYPED, type OperatorClass } from '../types/built-ins';
import { describePostgresName } from '../types/postgres-name';
import { refuseConstraint } from './refuse';

/** Any word after an item is an operator class to SQL, so this is also where a missing comma shows. */
export function checkClassName(scope: Scope, table: TableSymbol, { operatorClass }: ItemClause): boolean {
  if (!operatorClass) return true;
  const { name } = operatorClass;
  if (creates(scope, 'OPERATOR CLASS', name.sql) || isIgnored(scope, qualify([name.sql]))) return true;
  if (/^(gin|gist)_trgm_ops$/.test(name.sql) && !hasExtension(scope, 'pg_trgm')) {
    const message = `The operator class ${name.sql} comes from an extension.`;
    return refuseConstraint(scope, name, message, 'Add the line: extension@ pg_trgm') ?? false;
  }
  if (name.sql.includes('_ops') || (hasUnknownExtension(scope) && !fieldCalled(table, name))) return true;
  const hint = 'Separate items with commas, and put an expression in parentheses.';
  return refuseConstraint(scope, name, `There is no operator class named ${show(name.text)}.`, hint) ?? false;
}

function takes({ type: own }: OperatorClass, type: string): boolean {
  if (isPolymorphic(own)) return accepts(own, type);
  const cast = castOf(type, own);
  return cast?.context === 'implicit' && cast.isBinary;
}

/** Checks an item's operator class, or that its type has a default one. `type` is missing if only Postgres knows it. */
export function checkClassFits(scope: Scope, clause: ItemClause, method: string, type: string | undefined): void {
  if (creates(scope, 'OPERATOR CLASS') || creates(scope, 'CAST') || scope.lostStatement) return;
  const name = clause.operatorClass?.name;
  const known = type === UNTYPED ? undefined : type;
  if (!name) return known === undefined || method === 'btree' ? undefined : checkDefault(scope, clause, method, known);
  const forms = operatorClasses.get(name.sql);
  if (isIgnored(scope, qualify([name.sql])) || (!forms && hasUnknownExtension(scope))) return;
  if (!forms) {
    // The database may have it already.
    const message = `Neither Postgres nor this schema has an operator class named ${show(name.text)}.`;
    const hint = 'Add its extension@. If the database has it already, list it in ignore@.';
    const spell = (candidate: string): string => candidate;
    const misspelt = { word: name.sql, candidates: () => operatorClasses.names, spell, keepsHint: true };
    return void scope.problems.push(warning('unknown-object', name, message, { hint, misspelt }));
  }
  const form = forms.find((each) => each.method === method);
  const methods = forms.map((each) => each.method);
  if (!form) {
    const message = `The operator class ${name.sql} is not for a ${method} index.`;
    // An extension may add a class of the same name for another method.
    if (!hasUnknownExtension(scope) || forms.every(({ extension }) => extension))
      refuseConstraint(scope, name, message, `Write: using ${methods.join(', or using ')}`);
  } else if (known !== undefined && !takes(form, known)) {
    const message = `The operator class ${name.sql} is for ${describePostgresName(form.type)}, and this item is ${describePostgresName(known)}.`;
    refuseConstraint(scope, name, message, 'Choose another class, or remove it.');
  }
}

function checkDefault(scope: Scope, { span }: ItemClause, method: string, type: string): void {
  if (hasUnknownExtension(scope)) return;
  const fitting = [...operatorClasses.names].flatMap((name) =>
    (operatorClasses.get(name) ?? []).flatMap((form) =>
      form.method === method && takes(form, type) ? { ...form, name } : [],
    ),
  );
  if (fitting.some(({ isDefault, extension }) => isDefault && (!extension || hasExtension(scope, extension)))) return;
  const ways = fitting.map(({ isDefault, extension, name }) =>
    isDefault ? `add the line extension@ ${extension}` : `give it the operator class ${name}`,
  );
  const message = `This item is ${describePostgresName(type)}, which has no default operator class for a ${method} index.`;
  refuseConstraint(scope, span, message, `${['Choose another method', ...new Set(ways)].join(', or ')}.`);
}

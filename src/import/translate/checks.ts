import type { Field } from '../../schema/model';
import { show } from '../../syntax/problem';
import { columnsIn, domainsOf, rebind, rulingDomainsOf, sqlOf, type Check } from '../database';
import { leftOut } from '../notes';
import { boundsOf } from './bounds';
import { describeConstraint, keep } from './constraints';
import { pathTo, type TableDraft, type Translation } from './draft';
import { rawSql } from './raw-sql';

/** Turns the checks of a table, and of its columns' domains, into annotations. */
export function applyChecks(translation: Translation, table: TableDraft): void {
  const { source } = table;
  const bounded = new Set<Field>();
  const checks = new Set<string>();
  for (const check of [...checksOfDomains(translation, table), ...source.constraints]) {
    if (check.kind !== 'check') continue;
    const { expression, extras } = check;
    const fields = columnsIn(expression).flatMap((column) => table.fields.get(column) ?? []);
    const sql = rawSql(translation, table, expression);
    const obstacle =
      (typeof sql === 'string' ? undefined : sql.obstacle) ??
      (extras.has('NOT ENFORCED') ? 'it is NOT ENFORCED' : undefined) ??
      (extras.has('NOT VALID') && table.rows.length > 0 ? 'it is NOT VALID, so rows may break it' : undefined) ??
      (fields.some(({ losesValues }) => losesValues) ? 'some rows lack the values that it needs' : undefined);
    if (obstacle !== undefined || typeof sql !== 'string') {
      const what = `${describeConstraint(check)}, ${show(sqlOf(expression))},`;
      translation.notes.add(leftOut(check.span, what, obstacle), source);
      continue;
    }
    keep(translation, table, check);
    const [field] = fields;
    // A field's bounds make one constraint, so a second check on it stays as it is.
    const mayBeBounds =
      field && fields.length === 1 && !bounded.has(field.model) && !translation.refusals.literalTables.has(source);
    const bounds = mayBeBounds ? boundsOf(expression.node, field, translation.typeOf) : undefined;
    if (field && bounds) bounded.add(Object.assign(field.model, bounds));
    else checks.add(sql);
  }
  table.model.checks = [...checks];
}

function checksOfDomains({ notes }: Translation, table: TableDraft): Check[] {
  return [...table.fields.values()].flatMap((field) => {
    const { column } = field;
    const ruling = rulingDomainsOf(column.type);
    for (const domain of domainsOf(column.type).slice(ruling.length)) {
      const what = `What the domain ${show(domain.name)} demands of the items of ${pathTo(field)}`;
      if (domain.required || domain.checks.length > 0) notes.add(leftOut(column.span, what), table.source);
    }
    return ruling
      .flatMap(({ checks }) => checks)
      .map((check) => ({ ...check, expression: rebind(check.expression, () => column) }));
  });
}

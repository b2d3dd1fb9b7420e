import type { Node } from 'libpg-query';
import { DATABASE_DEFAULT, isTemporal } from '../../schema/inspect';
import type { Default, Field } from '../../schema/model';
import { show } from '../../syntax/problem';
import { baseOf, defaultOf, sqlOf, type Expression } from '../database';
import { changed, leftOut, type Note } from '../notes';
import { constantOf } from '../sql/constants';
import { as, builtInName, literalText, withoutCasts } from '../../sql/nodes';
import { renamedValuesOf } from './cells';
import { pathTo, type FieldDraft, type Translation } from './draft';
import { rawSql } from './raw-sql';
import { lacksZone, valueOf } from './values';

/** Says whether the key is generated, and gives a field its default if the rows allow it. */
export function applyDefault(translation: Translation, field: FieldDraft): void {
  const { column, model, table } = field;
  const note = (remark: Note): void => translation.notes.add(remark, table.source);
  const what = `The default of ${pathTo(field)}`;
  const expression = defaultOf(column);
  const isWholeKey = table.model.key.length === 1 && table.model.key[0] === model.name;
  const canBeGenerated = isWholeKey && !model.reference && !model.array;
  if (column.collation !== undefined)
    note(leftOut(column.span, `The collation ${show(column.collation)} of ${pathTo(field)}`));
  if (column.formula) {
    note(
      changed(column.span, `${pathTo(field)} is a plain field, no longer computed as ${show(sqlOf(column.formula))}.`),
    );
  } else if (column.sequence && !column.sequence.dropped) {
    model.generated = canBeGenerated && model.type.kind === 'integer';
    if (!model.generated) note(leftOut(column.span, what, 'only a key of one integer can count up'));
  } else if (expression) {
    const isNewUuid = canBeGenerated && model.type.kind === 'uuid' && literalText(expression.node) === undefined;
    const isOwn = isNewUuid && builtInName(as('FuncCall', expression.node)) === 'gen_random_uuid';
    const found = isOwn ? undefined : defaultFrom(translation, field, expression);
    const nullRow = model.required ? undefined : table.rows[field.cells.indexOf(null)];
    if (found && 'obstacle' in found)
      note(leftOut(expression.span, `${what}, ${show(sqlOf(expression))},`, found.obstacle));
    else if (found && nullRow)
      note(leftOut(nullRow.span, `${what}, ${show(sqlOf(expression))},`, 'it would replace the NULL in this row'));
    else if (found) model.default = found;
    model.generated = isOwn || (isNewUuid && model.default?.kind === 'sql');
  }
  reportUnknownValues(translation, field, expression);
  // Postgres would have refused these rows, unless an UPDATE, which is not applied, filled them in.
  table.rows.forEach(({ span }, row) => {
    if (field.cells[row] === null && (model.default || model.generated))
      note(changed(span, `The NULL in ${pathTo(field)}, which is required, becomes its default.`));
  });
}

/** Undefined for DEFAULT NULL. */
function defaultFrom(
  translation: Translation,
  field: FieldDraft,
  expression: Expression,
): Default | { readonly obstacle: string } | undefined {
  const { model, column, table } = field;
  if (as('A_Const', withoutCasts(expression.node))?.isnull) return undefined;
  if (meansNow(expression.node, model)) return { kind: 'now' };
  const text = constantOf(expression.node, baseOf(column.type), translation.typeOf);
  // Without a zone, it is up to the server which moment is meant.
  const isLiteral =
    typeof text === 'string' &&
    !translation.refusals.literalTables.has(table.source) &&
    !(model.type.kind === 'timestamptz' && lacksZone(text));
  const value = isLiteral ? valueOf(text, model, renamedValuesOf(column)) : undefined;
  if (value !== undefined) return { kind: 'value', value };
  if (field.isRetyped) return { obstacle: 'the field has another type' };
  const sql = rawSql(translation, table, expression);
  return typeof sql === 'string' ? { kind: 'sql', sql } : sql;
}

function meansNow(node: Node, { type, array }: Field): boolean {
  if (array || !isTemporal(type)) return false;
  const call = as('FuncCall', node);
  if (call) return !call.args && ['now', 'transaction_timestamp'].includes(builtInName(call) ?? '');
  const keyword = as('SQLValueFunction', node)?.op;
  if (keyword === 'SVFOP_LOCALTIMESTAMP') return type.kind !== 'timestamptz';
  if (keyword === 'SVFOP_CURRENT_DATE') return type.kind === 'date';
  return keyword === 'SVFOP_CURRENT_TIMESTAMP' || (keyword === 'SVFOP_LOCALTIME' && type.kind === 'time');
}

/** A value that takes computing is left empty, which is exact only where the field's default computes the same. */
function reportUnknownValues({ notes }: Translation, field: FieldDraft, expression: Expression | undefined): void {
  const { column, model, table } = field;
  const isFilled = model.default !== undefined || model.generated;
  table.rows.forEach(({ cells, span }, index) => {
    const raw = cells[column.slot];
    if (field.cells[index] !== DATABASE_DEFAULT || typeof raw !== 'object' || !raw) return;
    const { unknown } = raw;
    const isDefault =
      'parts' in unknown ? unknown === expression : model.default?.kind === 'now' && meansNow(unknown, model);
    if (isFilled && isDefault) return;
    // All the rows lack a generated column, so one note does for them.
    if (!column.formula)
      notes.add(leftOut(span, `This row's value of ${pathTo(field)}`, 'it takes computing'), table.source);
    else if (!field.losesValues)
      notes.add(leftOut(span, `Each row's value of ${pathTo(field)}`, 'it takes computing'), table.source);
    field.losesValues = true;
  });
  if (!field.losesValues || isFilled || !model.required || table.model.key.includes(model.name)) return;
  model.required = false;
  notes.add(
    changed(column.span, `${pathTo(field)} is no longer required, so that its rows can be kept.`),
    table.source,
  );
}

import { postgresType } from '../../catalog/postgres/types';
import { settleChains } from '../../schema/chains';
import { defaultActions } from '../../schema/fields/references';
import { describeType, isValue } from '../../schema/inspect';
import type { Action, Cell, Reference } from '../../schema/model';
import { identityOf } from '../../schema/values/compare';
import { isJson } from '../../schema/values/json';
import { show } from '../../syntax/problem';
import { baseOf, type ForeignKey } from '../database';
import { changed, leftOut } from '../notes';
import { isNumberType, isTextType, spellSqlType } from '../sql/type-names';
import { cellsAs, fillWithOwnType } from './cells';
import { describeConstraint, keep } from './constraints';
import { pathTo, type FieldDraft, type TableDraft, type Translation } from './draft';
import { applyOwnType, itemType } from './types';

interface Link {
  readonly key: ForeignKey;
  readonly target: FieldDraft;
}

const ACTIONS: Readonly<Record<string, Action>> = { a: 'no action', r: 'restrict', c: 'cascade', n: 'set null' };

/** Gives every field its type and its cells. A reference has its target's type, so that comes first. */
export function typeFields(translation: Translation): void {
  const links = new Map<FieldDraft, Link>();
  const refuse = ({ source }: TableDraft, key: ForeignKey, why: string, span = key.span): void =>
    translation.notes.add(leftOut(span, describeConstraint(key), why), source);
  for (const table of translation.tables.values()) {
    for (const key of table.source.constraints) {
      if (key.kind !== 'foreign key' || key.target?.dropped || key.targetColumns.some((column) => column?.dropped))
        continue;
      const field = key.columns[0] && table.fields.get(key.columns[0]);
      const target = targetOf(translation, key);
      if (typeof target === 'string') refuse(table, key, target);
      else if (field && links.has(field)) refuse(table, key, 'its column already has one');
      else if (field) links.set(field, { key, target });
    }
  }
  const knownValues = new Map<FieldDraft, Set<string>>();
  settleChains(
    [...translation.tables.values()].flatMap(({ fields }) => [...fields.values()]),
    (field) => links.get(field)?.target,
    (field) => {
      const link = links.get(field);
      if (!link) return fillWithOwnType(translation, field);
      const { key, target } = link;
      const known = knownValues.get(target) ?? new Set(target.cells.map((cell) => identify(cell, target)));
      knownValues.set(target, known);
      const cells = cellsAs(field, target.model);
      const stray = Array.isArray(cells)
        ? field.table.rows[cells.findIndex((cell) => isValue(cell) && !known.has(identify(cell, target)))]
        : cells;
      if (!agreeInType(field, target)) refuse(field.table, key, 'a reference must have the type of its target');
      else if (stray) refuse(field.table, key, `this row matches no ${pathTo(target)}`, stray.span);
      else if (Array.isArray(cells)) return applyReference(translation, field, link, cells);
      fillWithOwnType(translation, field);
    },
    (field) => {
      const link = links.get(field);
      if (link) refuse(field.table, link.key, 'it leads back to its own column');
      links.delete(field);
    },
  );
}

function identify(cell: Cell, { model: { type } }: FieldDraft): string {
  if (typeof cell !== 'string') return JSON.stringify(cell);
  if (type.kind === 'decimal') return cell.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
  return type.kind === 'json' && isJson(cell) ? identityOf(cell, type) : cell;
}

/** The field that a foreign key points to, or why no reference can. */
function targetOf({ tables }: Translation, key: ForeignKey): FieldDraft | string {
  if (key.columns.length > 1) return 'it has several columns';
  if (key.extras.has('NOT ENFORCED')) return 'it is NOT ENFORCED';
  if (!key.target) return 'the table that it refers to is not created above';
  const table = tables.get(key.target);
  if (!table) return `${show(key.target.name)} is left out`;
  const [column, ...others] = key.targetColumns.length > 0 ? key.targetColumns : (table.key?.columns ?? []);
  const target = column && others.length === 0 ? table.fields.get(column) : undefined;
  if (!target) return `it names no one column of ${show(key.target.name)}`;
  if (baseOf(target.column.type).array) return 'it refers to an array';
  const isUnique = key.target.constraints.some(
    ({ kind, columns }) =>
      (kind === 'primary key' || kind === 'unique') && columns.length === 1 && columns[0] === column,
  );
  return isUnique ? target : `${pathTo(target)} is not unique`;
}

function agreeInType(field: FieldDraft, target: FieldDraft): boolean {
  const [own, other] = [baseOf(field.column.type), baseOf(target.column.type)];
  const isSame = own.declared?.kind === 'enum' ? own.declared === other.declared : own.name === other.name;
  return !own.array && (isSame || [isNumberType, isTextType].some((isKind) => isKind(own) && isKind(other)));
}

function applyReference(translation: Translation, field: FieldDraft, { key, target }: Link, cells: Cell[]): void {
  const { model, column, table } = field;
  const note = (message: string): void => translation.notes.add(changed(key.span, message), table.source);
  const own = itemType(translation, baseOf(column.type));
  if (!own || describeType(own) === describeType(target.model.type)) applyOwnType(translation, field);
  else {
    const [before, after] = [spellSqlType(baseOf(column.type)), postgresType(target.model).toLowerCase()];
    note(`${pathTo(field)} changes from ${before} to ${after}: a reference has the type of its target.`);
  }
  model.type = target.model.type;
  field.cells = cells;
  const actionOf = (letter: string, event: string): Action => {
    const action = ACTIONS[letter];
    if (action && !(action === 'set null' && model.required)) return action;
    const why = action ? 'a required field cannot be set to null' : 'CTS has no SET DEFAULT';
    note(`ON ${event} of ${pathTo(field)} becomes NO ACTION: ${why}.`);
    return 'no action';
  };
  const actions = { onUpdate: actionOf(key.onUpdate, 'UPDATE'), onDelete: actionOf(key.onDelete, 'DELETE') };
  model.reference = {
    kind: kindFor(actions, model.required),
    table: target.table.model.name,
    field: target.model.name,
    sqlTable: target.table.model.sqlName,
    sqlField: target.model.sqlName,
    ...actions,
  };
  keep(translation, table, key);
}

/** The kind that needs the fewest annotations. In a tie, what deleting does says more. */
function kindFor(
  { onUpdate, onDelete }: Pick<Reference, 'onUpdate' | 'onDelete'>,
  required: boolean,
): Reference['kind'] {
  if (onDelete === 'cascade') return 'parent';
  return onUpdate === 'cascade' && onDelete !== defaultActions('lookup', required).onDelete ? 'parent' : 'lookup';
}

import { error, show, type Span } from '../../syntax/problem';
import { refuseArgument } from '../annotations/arguments';
import { isValue } from '../inspect';
import { listed } from '../lookup';
import {
  isComputed,
  knownAnnotation,
  placeOf,
  type AnnotationSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { isSerial } from '../types/traits';
import { booleanOf } from '../values/simple';
import { isVersion2 } from '../version';
import { fieldsToFill } from './columns';
import { placeOfValue, writtenValue } from './fit';
import { isUniqueTogether } from './integrity';

/** Reads each `sync@`, and checks that its records mean the same rows in every database. */
export function applySync(scope: Scope): void {
  if (!isVersion2(scope)) return;
  const matched = new Map<TableSymbol, readonly FieldSymbol[]>();
  const meant = new Set<TableSymbol>();
  for (const table of scope.tables) {
    const annotation = knownAnnotation(table, 'sync');
    if (!annotation || booleanOf(annotation.model.text) === false) continue;
    meant.add(table);
    const by = matchedFields(scope, table, annotation);
    // A kept table may have lost a unique constraint that another table's reference had implied.
    delete table.model.sync;
    if (!by) continue;
    matched.set(table, by);
    const fields = table.fields.filter((field) => by.includes(field) || isKept(field));
    table.model.sync = { by: namesOf(by), fields: namesOf(fields) };
    for (const field of fields) if (by.includes(field) || isNumbered(field)) checkGiven(scope, field, by);
    for (const field of table.fields) if (field.model?.setOnUpdate) checkLeftOut(scope, field);
  }
  if (meant.size === 0) return;
  for (const [table, by] of matched) {
    for (const field of table.fields) checkTargets(scope, field, meant);
    checkLoop(scope, table, by, matched);
  }
  for (const { name, field, record, captured } of scope.links)
    if (record.table?.model.sync && targetsOf(field).length === 0 && !captured?.table?.key.every(isSynced))
      refuse(scope, name, 'This link gives a key that may differ in each database.', 'Make the field a reference.');
  for (const table of scope.tables) for (const field of table.references) checkDefault(scope, field);
}

const namesOf = (fields: readonly FieldSymbol[]): string[] => fields.map(({ name }) => name ?? '');
const targetsOf = ({ target, foreignParts = [] }: FieldSymbol): FieldSymbol[] => [target ?? [], foreignParts].flat();
const isSynced = ({ owner, name = '' }: FieldSymbol): boolean => owner.model.sync?.fields.includes(name) ?? false;

function refuse(scope: Scope, span: Span, message: string, hint: string): void {
  scope.problems.push(error('invalid-sync', span, message, { hint }));
}

function matchedFields(
  scope: Scope,
  table: TableSymbol,
  annotation: AnnotationSymbol,
): readonly FieldSymbol[] | undefined {
  const name = show(table.model.name);
  const by = booleanOf(annotation.model.text) ? table.key : fieldsToFill(scope, table, annotation);
  if (!by || table.model.fields.length === 0 || table.lostConstraint) return undefined;
  if (table.model.external)
    return refuseArgument(scope, annotation, `${name} is external, so no migration changes it.`, 'Remove this line.');
  if (by.length === 0)
    return refuseArgument(scope, annotation, `${name} has no key to match its rows by.`, 'List unique fields instead.');
  if (isUniqueTogether(table, by)) return by;
  const message = `Rows cannot be matched by ${listed(namesOf(by))}, as several may have the same.`;
  return refuseArgument(scope, annotation, message, 'Make that unique, with ^ or a unique@ that has no "where".');
}

function isNumbered({ model }: FieldSymbol): boolean {
  return model !== undefined && (model.generated || model.identity !== undefined || isSerial(model.type));
}

/** What the database numbers, computes or sets at each update is left to it. */
function isKept(field: FieldSymbol): boolean {
  const { model, owner } = field;
  if (model?.generated === true || model?.setOnUpdate || isComputed(field)) return false;
  return !isNumbered(field) || owner.records.some((record) => writtenValue(record, field));
}

function checkGiven(scope: Scope, field: FieldSymbol, by: readonly FieldSymbol[]): void {
  const lacking = field.owner.records.find((record) => {
    const cell = record.cells[field.index];
    if (cell === undefined || record.cells.includes(undefined)) return false;
    return isNumbered(field) ? !writtenValue(record, field) : !isValue(cell);
  });
  if (!lacking) return;
  const name = show(field.name ?? '');
  const why = by.includes(field) ? 'by which sync@ matches rows' : 'which other synced records give';
  const hint = field.model?.generated
    ? 'Write each key, with columns@ or |=. Or match by a unique field, as in: sync@ Code'
    : 'Give it in each record.';
  refuse(scope, placeOfValue(lacking, field), `This record does not give ${name}, ${why}.`, hint);
}

function checkLeftOut(scope: Scope, field: FieldSymbol): void {
  const giving = field.owner.records.find((record) => writtenValue(record, field));
  const message = `Each update sets ${show(field.name ?? '')}, so a synced record cannot give it.`;
  if (giving) refuse(scope, placeOfValue(giving, field), message, 'Leave the value out, and give the field a default.');
}

function checkTargets(scope: Scope, field: FieldSymbol, synced: ReadonlySet<TableSymbol>): void {
  const other = targetsOf(field).find(({ owner }) => !synced.has(owner) && !owner.model.external)?.owner.model.name;
  const linking = other !== undefined && field.owner.records.find(({ cells }) => isValue(cells[field.index] ?? null));
  if (!linking) return;
  const message = `This synced record refers to ${show(other)}, which is not synced, so a database may not have that row.`;
  refuse(scope, placeOfValue(linking, field), message, `Give ${show(other)} a sync@ too, or leave the value out.`);
}

/** A row is found by the rows that it refers to, so those must be found without it. */
function checkLoop(
  scope: Scope,
  table: TableSymbol,
  by: readonly FieldSymbol[],
  matched: ReadonlyMap<TableSymbol, readonly FieldSymbol[]>,
): void {
  const ownersOf = (fields: readonly FieldSymbol[]): TableSymbol[] =>
    fields.flatMap(targetsOf).map(({ owner }) => owner);
  const reached = new Set(ownersOf(by));
  for (const each of reached) for (const next of ownersOf(matched.get(each) ?? [])) reached.add(next);
  const span = reached.has(table) && knownAnnotation(table, 'sync')?.span;
  if (span)
    refuse(scope, span, 'These fields refer back to this table, so they cannot identify a row.', 'List other fields.');
}

function checkDefault(scope: Scope, field: FieldSymbol): void {
  const { model, target, node } = field;
  if (model?.default?.kind !== 'value' || !target?.owner.model.sync || isSynced(target)) return;
  const message = `This default is a key of ${show(target.owner.model.name)}, which may differ in each database.`;
  const hint = 'Refer to the field that its sync@ lists, or write its keys and use sync@ true.';
  refuse(scope, node.default ?? placeOf(field), message, hint);
}

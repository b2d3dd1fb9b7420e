import type { Column, Constraint, ForeignKey, Index, SqlObject, Table } from '../../catalog/model';
import { isSameSqlType, readSqlType } from '../../schema/types/sql-type';
import { columnsIn } from '../replay/text/expressions';
import { boundsOf, type Bounds } from './bounds';
import { fitsAnnotation, keyColumns } from './constraints';
import { FORM, type Draft } from './draft';
import { unnamedParts } from './part-names';
import { canBeReference, indexingOf, isPlain, type Candidate, type Indexing } from './references';
import { writtenType, type WrittenType } from './types';

type TablePart = Constraint | Index;

/** What a field can say of its table's parts. */
export interface FieldPlan {
  readonly column: Column;
  readonly name: string;
  readonly type: WrittenType;
  unique?: TablePart;
  bounds?: { readonly check: TablePart; readonly values: Bounds };
  reference?: Candidate;
  /** The trigger and the function that `onUpdate@ now` stands for. */
  touchedBy?: readonly SqlObject[];
}

/** How a table that has a line of its own is written, as far as that does not depend on the schema's defaults. */
export interface TablePlan {
  readonly table: Table;
  readonly name: string;
  readonly fields: readonly FieldPlan[];
  /** How many of the first fields are the key. With none, the table starts with `-`. */
  readonly keyLength: number;
  /** Those that its lines can say. The others are SQL lines. */
  readonly parts: readonly TablePart[];
  readonly unnamed: ReadonlySet<TablePart>;
  readonly indexing: Indexing;
}

export function planTables(draft: Draft): TablePlan[] {
  const plans = new Map<Table | undefined, TablePlan>();
  for (const table of draft.lookup.catalog.tables)
    if (draft.names.types.has(table)) plans.set(table, planTable(draft, table));
  for (const plan of plans.values()) {
    for (const key of plan.parts) {
      const target =
        key.kind === 'foreign key' && draft.formOf(key) === FORM.short
          ? plans.get(draft.lookup.table(key.target))
          : undefined;
      if (target && key.kind === 'foreign key') offerReference(plan, key, target);
    }
  }
  return [...plans.values()];
}

function planTable(draft: Draft, table: Table): TablePlan {
  const { names, formOf, lookup } = draft;
  const parts = [...table.constraints, ...table.indexes].filter(
    (part) => formOf(part) < FORM.sql && fitsAnnotation(draft, part),
  );
  const unnamed = unnamedParts(draft, table);
  const fields = table.columns.map((column): FieldPlan => ({
    column,
    name: names.fields.get(table)?.get(column.name) ?? '',
    type: writtenType(draft, table, column),
  }));
  const key = parts[0]?.kind === 'primary key' ? keyColumns(table) : [];
  const keyLength = key.every((name, index) => table.columns[index]?.name === name) ? key.length : 0;
  const short = parts.filter((part) => unnamed.has(part) && formOf(part) === FORM.short);
  for (const part of short) {
    const columns =
      part.kind === 'check'
        ? columnsIn(part.expression)
        : part.kind === 'unique'
          ? part.elements.map(({ column }) => column)
          : [];
    const field = columns.length === 1 ? fields.find(({ column }) => column.name === columns[0]) : undefined;
    if (!field) continue;
    if (part.kind === 'unique' && isPlain(part) && !part.deferrable) {
      // A mark adds nothing to a field that is unique already.
      const isAlone = !parts.some(
        (other) =>
          other !== part &&
          /^(unique|primary key)$/.test(other.kind) &&
          'elements' in other &&
          other.elements.length === 1 &&
          other.elements[0]?.column === columns[0],
      );
      if (isAlone) field.unique = part;
    } else if (part.kind === 'check' && !part.noInherit && !part.notValid && !field.bounds && !field.type.isVerbatim) {
      const values = boundsOf(part, table, field.column, field.type, lookup);
      if (values) field.bounds = { check: part, values };
    }
  }
  return {
    table,
    name: names.types.get(table) ?? '',
    fields,
    keyLength,
    parts,
    unnamed,
    indexing: indexingOf(parts, new Set(short)),
  };
}

function offerReference(plan: TablePlan, key: ForeignKey, target: TablePlan): void {
  const field = plan.fields.find(({ column }) => column.name === key.columns[0]);
  const other = target.fields.find(({ column }) => column.name === key.targetColumns[0]);
  if (!field || !other || field.reference || !canBeReference(key, plan.table, target.table)) return;
  // A reference has the type of its target.
  if (
    !isSameSqlType(readSqlType(field.column.type), readSqlType(other.column.type)) ||
    field.type.isVerbatim !== other.type.isVerbatim
  )
    return;
  field.reference = { key, isRequired: field.column.notNull, isNamed: !plan.unnamed.has(key) };
}

import { POSTGRES } from '../emit/postgres/dialect';
import { planTables, type TablePlan } from '../emit/sql/plan';
import { columnDefinition, createTable } from '../emit/sql/tables';
import { emitTypeScript } from '../emit/typescript/interfaces';
import type { Enum, Field, Schema, Table } from '../schema/model';
import type { EnumSymbol, FieldSymbol, TableSymbol } from '../schema/symbols';
import { codeBlock } from './markdown';

// The real emitters write these, from a schema that holds only the part in question.

export function tableCode(symbol: TableSymbol): string[] {
  const plan = planOf(symbol);
  return plan ? blocks(createTable(plan, plan.constraints, POSTGRES), schemaWith([], [plan.table])) : [];
}

export function fieldCode({ owner, model, index }: FieldSymbol): string[] {
  const plan = planOf(owner);
  const field = plan?.table.fields.find(({ name }) => name === model?.name);
  if (!plan || !field) return [];
  const sql = [
    columnDefinition(field, plan, POSTGRES, index === 0 && owner.keyLength === 1),
    ...plan.constraints.filter(({ fields }) => fields.includes(field)).map(({ definition }) => definition),
  ];
  return blocks(sql.join(',\n'), schemaWith([], [{ ...plan.table, fields: [field] }]));
}

export function enumCode({ model }: EnumSymbol): string[] {
  const enumeration = undescribed<Enum>(model);
  return model.values.length > 0 ? blocks(POSTGRES.createEnum(enumeration), schemaWith([enumeration], [])) : [];
}

/** With the fields that no mistake hides. */
function planOf({ model, fieldsByName }: TableSymbol): TablePlan | undefined {
  const fields = [...fieldsByName.values()].flatMap((field) => (field.model ? undescribed<Field>(field.model) : []));
  const [plan] = fields.length > 0 ? planTables(schemaWith([], [undescribed({ ...model, fields })]), POSTGRES) : [];
  return plan;
}

/** The hover shows a description as text, so the code need not repeat it. */
function undescribed<Part extends { description?: string }>(part: Part): Part {
  const copy = { ...part };
  delete copy.description;
  return copy;
}

function schemaWith(enums: readonly Enum[], tables: readonly Table[]): Schema {
  return { enums, tables, annotations: [] };
}

function blocks(sql: string, schema: Schema): string[] {
  return ['*Postgres*', codeBlock('sql', sql), '*TypeScript*', codeBlock('typescript', emitTypeScript(schema))];
}

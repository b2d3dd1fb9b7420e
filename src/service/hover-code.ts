import { emitTypeScript } from '../emit/typescript/interfaces';
import type { Field, Schema, Table } from '../schema/model';
import type { EnumSymbol, FieldSymbol, Scope, TableSymbol } from '../schema/symbols';
import { spellName } from '../syntax/quoting';
import { compiledSql, type SchemaPart } from './compiled-sql';
import type { Paragraph } from './markup';

export function enumCode(scope: Scope, { model }: EnumSymbol): Paragraph[] {
  const schema = schemaSoFar(scope);
  return schema.enums.includes(model) && model.values.length > 0 ? codeFor(schema, { enumeration: model }) : [];
}

export function tableCode(scope: Scope, symbol: TableSymbol): Paragraph[] {
  const schema = schemaSoFar(scope);
  const table = tableOf(schema, scope, symbol);
  return table ? codeFor(schema, { table }) : [];
}

export function fieldCode(scope: Scope, symbol: FieldSymbol): Paragraph[] {
  if (symbol.owner.declaration.kind === 'group') return groupFieldCode(scope, symbol);
  const schema = schemaSoFar(scope);
  const table = tableOf(schema, scope, symbol.owner);
  const field = table?.fields.find((model) => model === symbol.model);
  return table && field ? codeFor(schema, { table, field }) : [];
}

/** A group compiles to nothing by itself, so this shows the field in the first table that has it. */
function groupFieldCode(scope: Scope, { node }: FieldSymbol): Paragraph[] {
  for (const table of scope.tables) {
    const field = table.fields.find((candidate) => candidate.node === node);
    const code = field ? fieldCode(scope, field) : [];
    if (code.length > 0) return [{ kind: 'prose', text: `In the table ${spellName(table.model.name)}:` }, ...code];
  }
  return [];
}

/** The compiler's schema, but a table with a mistake stays in it, with the fields that the mistake does not hide. */
function schemaSoFar({ types, schema: { naming } }: Scope): Schema {
  const symbols = [...types.values()];
  return {
    enums: symbols.flatMap((symbol) => (symbol.kind === 'enum' ? symbol.model : [])),
    tables: symbols.flatMap((symbol) => (symbol.kind === 'table' ? tableSoFar(symbol) : [])),
    ...(naming && { naming }),
    annotations: [],
  };
}

function tableSoFar({ model, fieldsByName }: TableSymbol): Table[] {
  if (model.fields.length > 0) return [model];
  const fields = [...fieldsByName.values()].flatMap((field) => field.model ?? []);
  return fields.length > 0 ? [{ ...model, fields, records: [] }] : [];
}

/** Of two tables with one name, the second is in no schema. */
function tableOf({ tables }: Schema, { types }: Scope, symbol: TableSymbol): Table | undefined {
  const { name } = symbol.model;
  return types.get(name) === symbol ? tables.find((table) => table.name === name) : undefined;
}

function codeFor(schema: Schema, part: SchemaPart): Paragraph[] {
  return [
    { kind: 'code', caption: 'Postgres', language: 'sql', code: compiledSql(schema, part).join('\n') },
    { kind: 'code', caption: 'TypeScript', language: 'typescript', code: compiledTypeScript(schema, part) },
  ];
}

/** A type's name depends on all the others, so all are written. Each is a block, and the enums come first. */
function compiledTypeScript(schema: Schema, part: SchemaPart): string {
  const { enums, tables } = schema;
  const shown = (table: Table): Table => {
    if (!('table' in part) || table !== part.table) return { ...table, fields: [] };
    return part.field ? undescribed({ ...table, fields: [undescribed(part.field)] }) : table;
  };
  const blocks = emitTypeScript({ ...schema, tables: tables.map(shown) }).split('\n\n');
  return blocks['table' in part ? enums.length + tables.indexOf(part.table) : enums.indexOf(part.enumeration)] ?? '';
}

/** A field's hover has its description as text already. */
function undescribed<Part extends Table | Field>(part: Part): Part {
  const copy: Part & { description?: string } = { ...part };
  delete copy.description;
  return copy;
}

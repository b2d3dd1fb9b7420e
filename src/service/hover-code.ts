import { emitTypeScript } from '../emit/typescript/interfaces';
import type { Field, Schema, Table } from '../schema/model';
import type { Analysis } from '../schema/resolve';
import type { EnumSymbol, FieldSymbol, Scope, TableSymbol } from '../schema/symbols';
import type { AnnotationDeclaration } from '../syntax/declarations';
import { spellName } from '../syntax/quoting';
import { compiledConstraint, compiledSql, type SchemaPart } from './compiled-sql';
import type { Paragraph } from './markup';

export function enumCode(analysis: Analysis, { model }: EnumSymbol): Paragraph[] {
  const schema = schemaSoFar(analysis);
  return schema.enums.includes(model) && model.values.length > 0 ? codeFor(schema, { enumeration: model }) : [];
}

export function tableCode(analysis: Analysis, symbol: TableSymbol): Paragraph[] {
  const schema = schemaSoFar(analysis);
  const table = tableOf(schema, analysis.scope, symbol);
  return table ? codeFor(schema, { table }) : [];
}

export function fieldCode(analysis: Analysis, symbol: FieldSymbol): Paragraph[] {
  if (symbol.owner.declaration.kind === 'group') return groupFieldCode(analysis, symbol);
  const schema = schemaSoFar(analysis);
  const table = tableOf(schema, analysis.scope, symbol.owner);
  const field = table?.fields.find((model) => model === symbol.model);
  return table && field ? codeFor(schema, { table, field }) : [];
}

export function constraintCode(analysis: Analysis, symbol: TableSymbol, line: AnnotationDeclaration): Paragraph[] {
  const constraint = symbol.constraints.find(({ span }) => span === line)?.model;
  const schema = schemaSoFar(analysis);
  const table = tableOf(schema, analysis.scope, symbol);
  return table && constraint ? postgres(compiledConstraint(schema, table, constraint)) : [];
}

/** A group compiles to nothing by itself, so this shows the field in the first table that has it. */
function groupFieldCode(analysis: Analysis, { node }: FieldSymbol): Paragraph[] {
  for (const table of analysis.scope.tables) {
    const field = table.fields.find((candidate) => candidate.node === node);
    const code = field ? fieldCode(analysis, field) : [];
    if (code.length > 0) return [{ kind: 'prose', text: `In the table ${spellName(table.model.name)}:` }, ...code];
  }
  return [];
}

/** The compiler's schema, but a table with a mistake stays in it, with the fields that the mistake does not hide. */
function schemaSoFar({ schema, scope: { types } }: Analysis): Schema {
  const symbols = [...types.values()];
  return {
    ...schema,
    enums: symbols.flatMap((symbol) => (symbol.kind === 'enum' ? symbol.model : [])),
    tables: symbols.flatMap((symbol) => (symbol.kind === 'table' ? tableSoFar(symbol) : [])),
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

/** An external table has no SQL. */
function postgres(pieces: readonly string[]): Paragraph[] {
  return pieces.length > 0 ? [{ kind: 'code', caption: 'Postgres', language: 'sql', code: pieces.join('\n') }] : [];
}

function codeFor(schema: Schema, part: SchemaPart): Paragraph[] {
  return [
    ...postgres(compiledSql(schema, part)),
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

// A program written against the release. It must compile and run as it is, so never edit it.
import {
  analyze,
  compile,
  diff,
  importSql,
  type AnalyzeResult,
  type Annotation,
  type Cell,
  type CompileOptions,
  type CompileResult,
  type Diagnostic,
  type DiffDiagnostic,
  type DiffOptions,
  type DiffResult,
  type Enum,
  type Field,
  type FieldType,
  type ImportOptions,
  type ImportResult,
  type Reference,
  type Schema,
  type Table,
  type TargetName,
} from 'tree-sitter-cts/compiler';

const TARGETS: TargetName[] = [
  'postgres',
  'sqlite',
  'mysql',
  'typescript',
  'typescript-strict',
  'kysely',
  'zod',
  'mermaid',
  'svg',
  'json',
];

const SOURCE = `Size? s, m
Size.description@ How large
Shop> Id%, Name:text(9)!^=new, Fee$, Tags[], Area:"box"
Shelf> {Shop + Row:int16, ~Size
Shop& "{Name}"
Shop+ Corner, 2.5, [a]
`;

/** Programs build these too, as for their own checks and their tests' fixtures. */
const place = { line: 1, column: 1, endLine: 1, endColumn: 2 };
const own: Diagnostic = { severity: 'warning', code: 'house-style', message: 'No.', hint: 'Yes.', ...place };
const ownInDiff: DiffDiagnostic = {
  ...own,
  code: String(Date.now()),
  source: 'old',
  related: { ...place, message: '' },
};
const note: Annotation = { name: 'owner', value: { team: ['a', 1, true, null] }, text: '' };
const named = { name: 'A', sqlName: 'A', annotations: [note] };
const reference: Reference = {
  kind: 'parent',
  table: 'A',
  field: 'A',
  sqlTable: 'A',
  sqlField: 'A',
  onUpdate: 'cascade',
  onDelete: 'no action',
};
const flags = { array: false, required: true, unique: false, generated: false };
const field: Field = { ...named, ...flags, type: { kind: 'text' }, reference, default: { kind: 'now' } };
const cells: Cell[] = ['a', true, null, ['a', false], { default: true }];
const table: Table = { ...named, fields: [field], key: ['A'], uniques: [], indexes: [], checks: [], records: [cells] };
const enumeration: Enum = { ...named, values: ['a'], renamedValues: [{ value: 'a', was: 'b' }] };
export const built: [Schema, DiffDiagnostic] = [{ enums: [enumeration], tables: [table], annotations: [] }, ownInDiff];

/** These switches have no default, so they stop compiling if a union grows. */
function typeName(type: FieldType): string {
  switch (type.kind) {
    case 'text':
      return `text ${type.length ?? 'unbounded'}`;
    case 'integer':
      return `integer ${{ 16: 'small', 32: 'medium', 64: 'large' }[type.bits]}`;
    case 'decimal':
      return `decimal ${type.precision - type.scale}`;
    case 'enum':
      return `enum ${type.name} ${type.sqlName}`;
    case 'native':
      return `native ${type.name}`;
    case 'float':
    case 'boolean':
    case 'binary':
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
    case 'uuid':
    case 'json':
      return type.kind;
  }
}

function defaultOf({ default: given }: Field): string {
  switch (given?.kind) {
    case undefined:
      return 'none';
    case 'now':
      return 'now';
    case 'sql':
      return given.sql;
    case 'value':
      return String(given.value);
  }
}

function summary({ severity, code, line, column, endLine, endColumn, message, hint, related }: Diagnostic): string {
  const texts: (string | undefined)[] = [message, hint, related?.message];
  const label: string = { error: 'E', warning: 'W' }[severity];
  return code === 'house-style' || !texts[0] ? '' : `${label} ${code} ${line}:${column}-${endLine}:${endColumn}`;
}

function describe(each: Table): string[] {
  const lists: readonly (readonly string[])[] = [each.key, ...each.uniques, ...each.indexes, each.checks];
  const texts: (string | undefined)[] = [each.description, each.was, each.display?.paths[0]?.fields[0]];
  const fields = each.fields.map((member) => {
    const lengths: (number | undefined)[] = [member.minLength, member.maxLength];
    const rules: (string | undefined)[] = [member.min, member.max, member.pattern, member.reference?.sqlField];
    return [member.name, typeName(member.type), defaultOf(member), ...lengths, ...rules].filter(Boolean).join(' ');
  });
  return [[each.sqlName, ...lists.flat(), ...texts].filter(Boolean).join(' '), ...fields, JSON.stringify(each.records)];
}

export async function run() {
  const analyzed: AnalyzeResult = await analyze(new TextEncoder().encode(SOURCE), { encoding: 'utf-8' });
  const naming: 'snake_case' | undefined = analyzed.schema?.naming;
  const options: CompileOptions[] = TARGETS.map((to) => ({ to, data: false, strict: true, encoding: undefined }));
  const compiled: CompileResult[] = await Promise.all(options.map((each) => compile('T> Id%', each)));
  const diffOptions: DiffOptions = { allowDataLoss: false, encoding: 'latin1' };
  const refused: DiffResult = await diff('T> Id%, A', 'T> Id%', diffOptions);
  const importOptions: ImportOptions = { data: true, encoding: 'utf-8' };
  const imported: ImportResult = await importSql('CREATE TABLE t (id int PRIMARY KEY);', importOptions);
  const diagnostics: Diagnostic[] = (await compile('T> Id%, {U')).diagnostics;
  diagnostics.push(own);
  return {
    naming,
    tables: analyzed.schema?.tables.flatMap(describe),
    enums: analyzed.schema?.enums.map(({ values, description }) => `${description}: ${values.join(' ')}`),
    outputs: compiled.filter(({ output }) => output?.length).length,
    refused: [
      refused.output,
      ...refused.diagnostics.map(({ source, code }) => `${{ old: '-', new: '+' }[source]}${code}`),
    ],
    imported: (await analyze(imported.output ?? '')).schema?.tables.map(({ sqlName }) => sqlName),
    diagnostics: diagnostics.map(summary),
  };
}

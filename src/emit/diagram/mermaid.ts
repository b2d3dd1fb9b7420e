import { describeFieldType } from '../../schema/inspect';
import type { Field, Schema, Table } from '../../schema/model';
import { keyLabels, relationsOf, type Relation } from '../../schema/relations';
import { count } from '../../syntax/problem';
import { INDENT } from '../blocks';
import type { Report } from '../target';
import { titleOf } from './title';
import { checkUndrawn } from './undrawn';

/** The default of Mermaid's `maxTextSize`, which only the page can raise. Its `maxEdges` holds for flowcharts alone. */
const LONGEST_MERMAID = 50_000;

const HEADER = 'erDiagram\n';

export function checkMermaid(schema: Schema, report: Report): void {
  checkUndrawn(schema, report);
  let length = HEADER.length;
  let excess: Table | undefined;
  for (const table of schema.tables) {
    length += entity(table).length + relationships(table).length;
    if (length > LONGEST_MERMAID) excess ??= table;
  }
  if (!excess) return;
  report.warning(
    'limit',
    excess,
    `Mermaid does not draw a diagram of more than ${count(LONGEST_MERMAID, 'character')}. This diagram has ${count(length, 'character')}, and this table exceeds the limit.`,
    "Draw a part of the schema, use the svg target, or raise maxTextSize in Mermaid's configuration where you show the diagram.",
  );
}

/** An entity diagram in which a solid line leads to a parent, and a dashed one to a lookup. */
export function emitMermaid({ tables }: Schema): string {
  return HEADER + tables.map(entity).join('') + tables.map(relationships).join('');
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `${INDENT}${line}\n`).join('');
}

function entity(table: Table): string {
  const title = titleOf(table);
  const alias = title === table.name ? '' : `[${quote(title)}]`;
  return indented([
    `${quote(table.name)}${alias} {`,
    ...table.fields.map((field) => INDENT + attribute(table, field)),
    '}',
  ]);
}

function relationships(table: Table): string {
  return indented(relationsOf(table).map(relationship));
}

/** Labels are Markdown and HTML, and "direction TB" is a statement wherever it stands, so all characters that could be syntax become codes. */
function quote(text: string): string {
  const syntax =
    /[^\p{L}\p{M}\p{N}_ ,.()'?-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) |^[ -]|[.)](?<=^\d{1,9}.)/giu;
  return `"${text.replace(syntax, (character) => `#${character.codePointAt(0)};`)}"`;
}

/** An attribute's name and type cannot be quoted. */
function word(text: string, others: RegExp): string {
  return text.replace(others, '_').replace(/^(?![A-Za-z_\u00C0-\uFFFF])|^(?=(pk|fk|uk)\b)/i, '_');
}

function attribute(table: Table, field: Field): string {
  const name = word(field.name, /[^\p{L}\p{M}\d_]|[\u0080-\u00BF\u{10000}-\u{10FFFF}]/gu);
  const type = word(describeFieldType(field), /[^\p{L}\p{M}\d_(),[\]]|[\u0080-\u00BF\u{10000}-\u{10FFFF}]/gu);
  const notes = [
    ...(name === field.name ? [] : [field.name]),
    ...(field.description === undefined ? [] : [field.description]),
  ];
  return [type, name, keyLabels(table, field).join(', '), notes.length > 0 ? quote(notes.join(' - ')) : '']
    .filter(Boolean)
    .join(' ');
}

function relationship({ kind, table, fields, target, isRequired, isOneToOne }: Relation): string {
  const line = `${isRequired ? '||' : '|o'}${kind === 'parent' ? '--' : '..'}${isOneToOne ? 'o|' : 'o{'}`;
  return `${quote(target)} ${line} ${quote(table)} : ${quote(fields.join(', '))}`;
}

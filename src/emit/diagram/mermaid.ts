import { describeFieldType } from '../../schema/inspect';
import type { Field, Schema, Table } from '../../schema/model';
import { INDENT } from '../blocks';
import { isOneToOne, keyLabels } from './labels';

/** An entity diagram in which a solid line leads to a parent, and a dashed one to a lookup. */
export function emitMermaid({ tables }: Schema): string {
  const lines = [
    ...tables.flatMap((table) => [
      `${quote(table.name)} {`,
      ...table.fields.map((field) => INDENT + attribute(table, field)),
      '}',
    ]),
    ...tables.flatMap((table) => table.fields.flatMap((field) => relationship(table, field))),
  ];
  return `erDiagram\n${lines.map((line) => `${INDENT}${line}\n`).join('')}`;
}

/** Labels are Markdown and HTML, and "direction TB" is a statement wherever it stands, so all doubtful characters become codes. */
function quote(text: string): string {
  const doubtful =
    /[^\p{L}\p{M}\p{N}_ ,.()'?-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) |^[ -]|[.)](?<=^\d{1,9}.)/giu;
  return `"${text.replace(doubtful, (character) => `#${character.codePointAt(0)};`)}"`;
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

function relationship(table: Table, field: Field): string[] {
  const { reference } = field;
  if (!reference) return [];
  const line = `${field.required ? '||' : '|o'}${reference.kind === 'parent' ? '--' : '..'}${isOneToOne(table, field) ? 'o|' : 'o{'}`;
  return [`${quote(reference.table)} ${line} ${quote(table.name)} : ${quote(field.name)}`];
}

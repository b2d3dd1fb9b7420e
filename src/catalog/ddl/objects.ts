import { PUBLIC } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import type { EnumType, Extension, Namespace, SqlObject } from '../model';
import { quoteType } from '../postgres/types';

/** `subject` is the kind of object and its quoted name. Without a comment, it is removed. */
export function commentOn(subject: string, comment: string | undefined): string {
  return `COMMENT ON ${subject} IS ${comment === undefined ? 'NULL' : quoteText(comment)};`;
}

export function createNamespace({ name }: Namespace): string {
  return `CREATE SCHEMA IF NOT EXISTS ${quoteName(name)};`;
}

export function createExtension({ schema, name, version, cascade }: Extension): string {
  const options = [
    schema === PUBLIC ? '' : ` SCHEMA ${quoteName(schema)}`,
    version === undefined ? '' : ` VERSION ${quoteText(version)}`,
    cascade ? ' CASCADE' : '',
  ];
  return `CREATE EXTENSION IF NOT EXISTS ${quoteName(name)}${options.join('')};`;
}

export function createEnum(type: EnumType): string {
  const statement = `CREATE TYPE ${quoteType(type)} AS ENUM (${type.values.map(quoteText).join(', ')});`;
  return type.comment === undefined ? statement : `${statement}\n${commentOn(`TYPE ${quoteType(type)}`, type.comment)}`;
}

export function createObject({ sql }: SqlObject): string {
  return `${sql};`;
}

/** Without this line, psql sends the script in the encoding of its console, or of the database. */
export function withEncoding(script: string): string {
  return /[^\0-\x7F]/.test(script) ? `SET client_encoding = 'UTF8';\n\n${script}` : script;
}

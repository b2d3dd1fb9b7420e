import { withEncoding } from '../catalog/ddl/objects';
import { POSTGRES } from '../catalog/postgres/dialect';
import type { TargetName } from '../schema/target-names';
import { checkMermaid, emitMermaid } from './diagram/mermaid';
import { checkSvg, emitSvg } from './diagram/svg';
import { checkUndrawn } from './diagram/undrawn';
import { printableJson } from './json';
import { checkKyselyZod, emitKyselyZod } from './kysely-zod/module';
import { mayHaveType, MYSQL } from './mysql/abilities';
import { checkMysql } from './mysql/check';
import { mysqlDialect } from './mysql/dialect';
import { checkPostgres } from './postgres/check';
import { emitAdapted, emitSql } from './sql/script';
import { SQLITE } from './sqlite/abilities';
import { checkSqlite } from './sqlite/check';
import { sqliteDialect } from './sqlite/dialect';
import type { Target } from './target';
import { checkProperties, checkStrictNames } from './typescript/check';
import { emitStrictTypeScript, emitTypeScript } from './typescript/interfaces';
import { checkKysely, emitKysely } from './typescript/kysely';
import { checkZod, emitZod } from './zod/schemas';

export { isTargetName, TARGET_NAMES, type TargetName } from '../schema/target-names';

/** Every target. The CLI, the API and the editors all read this table. */
export const TARGETS: Readonly<Record<TargetName, Target>> = {
  postgres: {
    title: 'SQL Script (Postgres)',
    extension: '.sql',
    language: 'sql',
    check: checkPostgres,
    emit: (schema) => withEncoding(emitSql(schema, POSTGRES)),
  },
  sqlite: {
    title: 'SQL Script (SQLite)',
    extension: '.sql',
    language: 'sql',
    check: checkSqlite,
    emit: (schema) => emitAdapted(schema, SQLITE, sqliteDialect),
  },
  mysql: {
    title: 'SQL Script (MySQL)',
    extension: '.sql',
    language: 'sql',
    check: checkMysql,
    mayHaveType,
    emit: (schema) => emitAdapted(schema, MYSQL, mysqlDialect),
  },
  typescript: {
    title: 'TypeScript',
    extension: '.ts',
    language: 'typescript',
    check: checkProperties,
    emit: emitTypeScript,
  },
  'typescript-strict': {
    title: 'TypeScript (strict)',
    extension: '.ts',
    language: 'typescript',
    check: checkStrictNames,
    emit: emitStrictTypeScript,
  },
  kysely: { title: 'Kysely types', extension: '.ts', language: 'typescript', check: checkKysely, emit: emitKysely },
  zod: { title: 'Zod schemas', extension: '.ts', language: 'typescript', check: checkZod, emit: emitZod },
  'kysely-zod': {
    title: 'Kysely types with Zod schemas',
    extension: '.ts',
    language: 'typescript',
    check: checkKyselyZod,
    emit: emitKyselyZod,
  },
  mermaid: {
    title: 'Diagram (Mermaid)',
    extension: '.mmd',
    language: 'mermaid',
    check: checkMermaid,
    emit: emitMermaid,
  },
  svg: { title: 'Diagram (SVG)', extension: '.svg', language: 'xml', check: checkSvg, emit: emitSvg },
  html: {
    title: 'Documentation (HTML)',
    extension: '.html',
    language: 'html',
    check: checkUndrawn,
    emit: async (schema) => (await import('./html/document')).emitHtml(schema),
  },
  json: { title: 'JSON model', extension: '.json', language: 'json', emit: printableJson },
};

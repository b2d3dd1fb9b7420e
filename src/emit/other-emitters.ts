import type { TargetName } from '../schema/target-names';
import { checkMermaid, emitMermaid } from './diagram/mermaid';
import { checkSvg, emitSvg } from './diagram/svg';
import { checkUndrawn } from './diagram/undrawn';
import { printableJson } from './json';
import { checkKyselyZod, emitKyselyZod } from './kysely-zod/module';
import { mayHaveType, MYSQL } from './mysql/abilities';
import { checkMysql } from './mysql/check';
import { mysqlDialect } from './mysql/dialect';
import { emitAdapted } from './sql/adapted-script';
import { SQLITE } from './sqlite/abilities';
import { checkSqlite } from './sqlite/check';
import { sqliteDialect } from './sqlite/dialect';
import type { Emitter } from './target';
import { checkProperties, checkStrictNames } from './typescript/check';
import { emitStrictTypeScript, emitTypeScript } from './typescript/interfaces';
import { checkKysely, emitKysely } from './typescript/kysely';
import { checkZod, emitZod } from './zod/schemas';

export const OTHER_EMITTERS: Readonly<Record<Exclude<TargetName, 'postgres'>, Emitter>> = {
  sqlite: { check: checkSqlite, emit: (schema) => emitAdapted(schema, SQLITE, sqliteDialect) },
  mysql: { check: checkMysql, mayHaveType, emit: (schema) => emitAdapted(schema, MYSQL, mysqlDialect) },
  typescript: { check: checkProperties, emit: emitTypeScript },
  'typescript-strict': { check: checkStrictNames, emit: emitStrictTypeScript },
  kysely: { check: checkKysely, emit: emitKysely },
  zod: { check: checkZod, emit: emitZod },
  'kysely-zod': { check: checkKyselyZod, emit: emitKyselyZod },
  mermaid: { check: checkMermaid, emit: emitMermaid },
  svg: { check: checkSvg, emit: emitSvg },
  html: { check: checkUndrawn, emit: async (schema) => (await import('./html/document')).emitHtml(schema) },
  json: { emit: printableJson },
};

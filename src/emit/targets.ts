import { printableJson } from './json';
import { checkPostgres } from './postgres/check';
import { POSTGRES } from './postgres/dialect';
import { emitSql } from './sql/script';
import type { Target } from './target';
import { checkProperties, checkStrictNames } from './typescript/check';
import { emitStrictTypeScript, emitTypeScript } from './typescript/interfaces';

const TABLE = {
  postgres: {
    title: 'SQL Script (Postgres)',
    extension: '.sql',
    language: 'sql',
    check: checkPostgres,
    emit: (schema) => emitSql(schema, POSTGRES),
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
  json: { title: 'JSON model', extension: '.json', language: 'json', emit: printableJson },
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TABLE;

/** Every target. The CLI, the API and the editors all read this table. */
export const TARGETS: Readonly<Record<TargetName, Target>> = TABLE;

export const TARGET_NAMES = Object.keys(TABLE) as readonly TargetName[];

export function isTargetName(name: string): name is TargetName {
  return Object.hasOwn(TABLE, name);
}

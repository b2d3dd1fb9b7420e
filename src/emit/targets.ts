import type { TargetName } from '../schema/target-names';

export { isTargetName, TARGET_NAMES, type TargetName } from '../schema/target-names';

interface Target {
  readonly title: string;
  /** Of the file that it writes. The first target that lists an extension is the one that `-o` implies. */
  readonly extension: string;
  /** The output's language, by its name in the Language Server Protocol. */
  readonly language: string;
}

/** Every target. The CLI, the API and the editors all read this table. */
export const TARGETS: Readonly<Record<TargetName, Target>> = {
  postgres: { title: 'SQL Script (Postgres)', extension: '.sql', language: 'sql' },
  sqlite: { title: 'SQL Script (SQLite)', extension: '.sql', language: 'sql' },
  mysql: { title: 'SQL Script (MySQL)', extension: '.sql', language: 'sql' },
  typescript: { title: 'TypeScript', extension: '.ts', language: 'typescript' },
  'typescript-strict': { title: 'TypeScript (strict)', extension: '.ts', language: 'typescript' },
  kysely: { title: 'Kysely types', extension: '.ts', language: 'typescript' },
  zod: { title: 'Zod schemas', extension: '.ts', language: 'typescript' },
  'kysely-zod': { title: 'Kysely types with Zod schemas', extension: '.ts', language: 'typescript' },
  mermaid: { title: 'Diagram (Mermaid)', extension: '.mmd', language: 'mermaid' },
  svg: { title: 'Diagram (SVG)', extension: '.svg', language: 'xml' },
  html: { title: 'Documentation (HTML)', extension: '.html', language: 'html' },
  json: { title: 'JSON model', extension: '.json', language: 'json' },
};

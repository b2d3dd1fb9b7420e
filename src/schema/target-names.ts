/** What a schema can be compiled to. `output@` names these, and src/emit/targets.ts has a row for each. */
export const TARGET_NAMES = [
  'postgres',
  'sqlite',
  'mysql',
  'typescript',
  'typescript-strict',
  'kysely',
  'zod',
  'kysely-zod',
  'mermaid',
  'svg',
  'html',
  'json',
] as const;

export type TargetName = (typeof TARGET_NAMES)[number];

export function isTargetName(name: string): name is TargetName {
  return TARGET_NAMES.some((known) => known === name);
}

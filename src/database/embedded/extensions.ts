import type { Extension, Extensions } from '@electric-sql/pglite';
import { reportInto } from '../../emit/compile';
import type { Subject } from '../../schema/locate';
import type { Analysis } from '../../schema/resolve';
import { closest } from '../../schema/suggest';
import { definitionOfSql } from '../../sql/definitions';
import { show, type Problem } from '../../syntax/problem';

const CONTRIB = `amcheck bloom btree_gin btree_gist citext cube dict_int dict_xsyn earthdistance file_fdw fuzzystrmatch
  hstore intarray isn lo ltree moddatetime pageinspect pg_buffercache pg_freespacemap pg_stat_statements pg_surgery
  pg_trgm pg_visibility pg_walinspect pgcrypto seg tablefunc tcn tsm_system_rows tsm_system_time unaccent uuid-ossp`;
const BUILT_IN = 'plpgsql';

/** Each one that is loaded slows the start, so a database gets only those that its schema names. */
export const LOADABLE: readonly string[] = [...CONTRIB.split(/\s+/), 'vector'];

/** The extensions that a schema creates, with where it says so. */
export function extensionsOf({ schema }: Analysis): Map<string, Subject> {
  const found = new Map<string, Subject>(schema.extensions?.map((extension) => [extension, { extension }]));
  schema.statements?.forEach((sql, statement) => {
    const address = /^create\s+extension\b/i.test(sql) ? definitionOfSql(sql)?.address : undefined;
    if (address) found.set(address.name, { statement });
  });
  found.delete(BUILT_IN);
  return found;
}

export function checkExtensions(analysis: Analysis): Problem[] {
  const problems: Problem[] = [];
  for (const [name, subject] of extensionsOf(analysis)) {
    if (LOADABLE.includes(name)) continue;
    const meant = closest(name, LOADABLE);
    reportInto(problems, analysis).error(
      'unsupported',
      subject,
      `The embedded database, PGlite, does not have the extension ${show(name)}.`,
      meant ? `Did you mean ${show(meant)}?` : 'Use a Postgres server that has it, with cts push.',
    );
  }
  return problems;
}

export async function loadExtensions(names: Iterable<string>): Promise<Extensions> {
  const extensions: Extensions = {};
  for (const name of names) {
    const key = name.replace('-', '_');
    const path = name === 'vector' ? '@electric-sql/pglite-pgvector' : `@electric-sql/pglite/contrib/${key}`;
    const extension = ((await import(path)) as Record<string, Extension | undefined>)[key];
    if (extension) extensions[key] = extension;
  }
  return extensions;
}

import { existsSync } from 'node:fs';
import * as util from 'node:util';
import { isDatabaseUrl } from '../database/secrets';
import { UsageError } from './command';
import { readInput } from './files';

const VARIABLE = 'DATABASE_URL';
const FILE = '.env';

/** The url that `--db` gives, or else DATABASE_URL, from the environment or from `.env` in the working directory. */
export function databaseUrl(option: string | undefined): string {
  const url = option ?? (process.env[VARIABLE] || urlFromFile());
  if (!url)
    throw new UsageError(`Name the database with --db <url>, or set ${VARIABLE} in the environment or ${FILE}.`);
  if (isDatabaseUrl(url)) return url;
  throw new UsageError(`${option === undefined ? VARIABLE : '--db'} must start with postgres:// or postgresql://.`);
}

function urlFromFile(): string | undefined {
  if (!existsSync(FILE)) return undefined;
  if (!util.parseEnv) throw new UsageError(`Reading ${FILE} needs Node 20.12. Set ${VARIABLE}, or pass --db.`);
  const variables = util.parseEnv(new TextDecoder().decode(readInput(FILE)));
  return variables[VARIABLE]?.replace(/\$\{(\w+)\}/g, (_, name: string) => {
    const value = process.env[name] ?? variables[name];
    if (value === undefined) throw new UsageError(`${VARIABLE} in ${FILE} uses a \${variable} that is not set.`);
    return value;
  });
}

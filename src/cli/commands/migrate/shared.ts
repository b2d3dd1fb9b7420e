import { existsSync } from 'node:fs';
import { readFolder } from '../../../database/history/folder';
import { defaultFolder } from '../../../database/paths';
import type { History } from '../../../migrate/history/files';
import { readArguments, UsageError } from '../../command';

export const PLACES = { dir: { type: 'string' }, schema: { type: 'string' } } as const;
export const DATABASE = { ...PLACES, db: { type: 'string' } } as const;

/** For a command that takes options only. */
export function readOptions<const Known extends typeof DATABASE>(
  action: string,
  args: string[],
  options: Known,
): ReturnType<typeof readArguments<Known>>['values'] {
  const { values, positionals } = readArguments(args, options);
  if (positionals.length > 0) throw new UsageError(`migrate ${action} takes only options. See cts migrate --help.`);
  return values;
}

/** A mistyped folder must not pass for a history with nothing to apply. */
export function historyIn({ dir, schema }: { dir?: string | undefined; schema?: string | undefined }): History {
  const folder = dir ?? defaultFolder(schema);
  if (existsSync(folder)) return readFolder(folder);
  throw new UsageError(`There is no folder ${folder}. Name it with --dir, or start it with cts migrate new.`);
}

import type { PGlite } from '@electric-sql/pglite';
import { loadExtensions } from './extensions';

/** Without a folder, the database is in memory. */
export async function openPglite(extensions: Iterable<string>, folder?: string): Promise<PGlite> {
  const { PGlite } = await import('@electric-sql/pglite');
  return PGlite.create({
    extensions: await loadExtensions(extensions),
    ...(folder !== undefined && { dataDir: folder }),
  });
}

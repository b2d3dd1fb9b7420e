import { quoteName, quoteText } from '../../sql/quote';
import { isCatalogType } from '../../schema/types/table';

// Postgres looks in its own catalog first, so a name that is also there needs its schema.

/** A table, a sequence or an index. */
export function quoteRelation(name: string): string {
  return name.startsWith('pg_') ? `public.${quoteName(name)}` : quoteName(name);
}

/** The same as a string, for `nextval` and its like. They take plain quotes but no `U&` escapes. */
export function quoteRelationAsText(name: string): string {
  return quoteText(`${name.startsWith('pg_') ? 'public.' : ''}"${name.replaceAll('"', '""')}"`);
}

export function quoteEnum(name: string): string {
  return isCatalogType(name) ? `public.${quoteName(name)}` : quoteName(name);
}

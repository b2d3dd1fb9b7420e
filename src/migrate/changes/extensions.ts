import type { Catalog, Extension } from '../../catalog/model';
import { byName, mapBoth, sortAlike, type Both, type Sorted } from '../pairs';

/** What `CASCADE` creates along with an extension. For any other extension, only the server knows. */
const REQUIRED: ReadonlyMap<string, readonly string[]> = new Map([['earthdistance', ['cube']]]);

/** An extension that `CASCADE` created is dropped with the last one that needs it. */
export function compareExtensions(catalogs: Both<Catalog>): Sorted<Extension> {
  const declared = mapBoth(catalogs, ({ extensions }) => extensions);
  const { dropped } = sortAlike(mapBoth(declared, withRequired), byName);
  return { ...sortAlike(declared, byName), dropped };
}

function withRequired(extensions: readonly Extension[]): Extension[] {
  const required = extensions.flatMap(({ cascade, name, schema, origin }) =>
    cascade ? (REQUIRED.get(name) ?? []).map((other) => ({ schema, name: other, origin })) : [],
  );
  return [...extensions, ...required.filter(({ name }) => !extensions.some((other) => other.name === name))];
}

/** Whether `CASCADE` may have created extensions that no schema names. */
export function hasUnknownRequirements({ cascade, name }: Extension): boolean {
  return cascade === true && !REQUIRED.has(name);
}

export function isDowngrade({ old, new: extension }: Both<Extension>): boolean {
  // A suffix such as `beta` or `dev` has no order that holds for all extensions.
  const [from, to] = [old, extension].map(({ version }) => /^\d+(\.\d+)*/.exec(version ?? '')?.[0]);
  return from !== undefined && to !== undefined && to.localeCompare(from, 'en', { numeric: true }) < 0;
}

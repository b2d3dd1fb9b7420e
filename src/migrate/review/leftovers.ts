import { show } from '../../syntax/problem';
import { hasUnknownRequirements } from '../changes/extensions';
import type { Changes } from '../changes/model';
import { recreatedObjects, withoutNoData } from '../changes/objects';
import type { Objection } from '../step';
import { showObject } from './wording';

/** Finds the work that a migration leaves to its user. */
export function findLeftovers(changes: Changes): Objection[] {
  return [...remainingExtensions(changes), ...emptiedViews(changes)];
}

function remainingExtensions({ extensions, namespaces }: Changes): Objection[] {
  return extensions.dropped.filter(hasUnknownRequirements).map(({ name, schema, origin }) => {
    const outcome = namespaces.dropped.some((namespace) => namespace.name === schema)
      ? `the migration fails to drop the namespace ${show(schema)}`
      : 'they stay in the database';
    return {
      kind: 'left-out',
      side: 'old',
      origin,
      message: `The extension ${show(name)} is dropped. If its CASCADE created other extensions, ${outcome}.`,
      hint: 'Add a DROP EXTENSION for each of them to the migration.',
    };
  });
}

/** `pg_dump --schema-only` writes `WITH NO DATA` for every materialized view, so the database may well have it filled. */
function emptiedViews({ objects }: Changes): Objection[] {
  return recreatedObjects(objects)
    .filter((view) => withoutNoData(view) !== view.sql)
    .map((view) => ({
      kind: 'left-out',
      side: 'new',
      origin: view.origin,
      message: `The ${showObject(view)} is recreated WITH NO DATA, so queries on it fail until it is refreshed.`,
      hint: 'Remove WITH NO DATA to fill it in the migration, or run REFRESH MATERIALIZED VIEW afterwards.',
    }));
}

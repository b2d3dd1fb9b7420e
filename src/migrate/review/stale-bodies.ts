import type { Catalog, SqlObject } from '../../catalog/model';
import { nameOf, namesIn, stringOf, tokensOf } from '../../sql/lexer';
import { PUBLIC, type QualifiedName } from '../../sql/names';
import { show } from '../../syntax/problem';
import { valuesIn } from '../changes/expressions';
import type { Changes } from '../changes/model';
import { bodyOf } from '../changes/routines';
import { partsOf } from '../changes/table-parts';
import { byName, type Both } from '../pairs';
import type { Step } from '../step';
import { showObject } from './wording';

// Postgres keeps a function's body as text, so it lets a migration rename or drop what the body names.

const NAMED_IN_BODIES = /^((MATERIALIZED )?VIEW|FUNCTION|PROCEDURE|AGGREGATE|SEQUENCE|CONSTRAINT)$/;

/** A message for each routine of the new catalog whose body names something that is renamed, moved or dropped. */
export function findStaleBodies(changes: Changes, steps: readonly Step[]): Map<SqlObject, string> {
  const { catalogs, tables, enums } = changes;
  const found = new Map<SqlObject, string>();
  const routines = catalogs.new.objects.filter(({ mentions }) => mentions.length > 0);
  if (routines.length === 0) return found;
  const present = namesOf(catalogs.new);
  const gone = new Map(nounsOf(catalogs.old, steps).filter(([name]) => !present.has(name)));
  const moved = [...tables.kept, ...enums.kept].filter((pair) => pair.old.schema !== pair.new.schema);
  const columns = new Set(moved.length > 0 ? catalogs.new.tables.flatMap((table) => table.columns.map(byName)) : []);
  for (const routine of gone.size + moved.length > 0 ? routines : []) {
    const token = bodyOf(routine.sql);
    const body = token ? stringOf(routine.sql, token) : '';
    const sequences = valuesIn(body)
      .flatMap(namesIn)
      .filter((name) => gone.get(name) === 'sequence');
    const missing = [...routine.mentions, ...sequences].find((name) => gone.has(name));
    const left = moved.find((pair) => seeksInOldPlace(routine, body, pair, columns));
    const what = `The ${showObject(routine)} names`;
    if (missing !== undefined)
      found.set(routine, `${what} ${show(missing)}, a ${gone.get(missing)} that is renamed or dropped.`);
    else if (left)
      found.set(routine, `${what} ${show(left.old.name)}, which moves to the namespace ${show(left.new.schema)}.`);
  }
  return found;
}

/** The names that may be gone, each with what it named. */
function nounsOf({ tables, enums, domains, composites }: Catalog, steps: readonly Step[]): [string, string][] {
  return [
    ...steps.flatMap(({ action, object }): [string, string][] =>
      object && (action === 'drop' || action === 'rename') && NAMED_IN_BODIES.test(object.kind)
        ? [[object.name, object.kind.toLowerCase().replace('aggregate', 'function')]]
        : [],
    ),
    ...[...enums, ...domains, ...composites].map(({ name }): [string, string] => [name, 'type']),
    ...tables.map(({ name }): [string, string] => [name, 'table']),
  ];
}

function namesOf({ tables, enums, domains, composites, sequences, objects }: Catalog): Set<string> {
  const members = tables.flatMap((table) => [
    ...partsOf(table),
    ...table.columns,
    ...table.columns.flatMap(({ sequence }) => sequence ?? []),
  ]);
  const addresses = objects.flatMap(({ address }) => address ?? []);
  return new Set([...tables, ...enums, ...domains, ...composites, ...sequences, ...members, ...addresses].map(byName));
}

/** Whether the body has the name with its old namespace, or has it only without one. */
function seeksInOldPlace(
  routine: SqlObject,
  body: string,
  { old, new: moved }: Both<QualifiedName>,
  columns: ReadonlySet<string>,
): boolean {
  if (!routine.mentions.includes(old.name)) return false;
  const qualifiers = tokensOf(body).flatMap((token, index, all) => {
    const [qualifier, dot] = [all[index - 2], all[index - 1]];
    return qualifier && dot && body[dot.start] === '.' && nameOf(body, token) === old.name
      ? (nameOf(body, qualifier) ?? [])
      : [];
  });
  if (qualifiers.includes(old.schema)) return true;
  const isFound = moved.schema === PUBLIC || namesIn(routine.sql).includes('search_path');
  return !isFound && qualifiers.length === 0 && !columns.has(old.name);
}

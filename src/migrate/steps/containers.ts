import { createExtension, createNamespace } from '../../catalog/ddl/objects';
import type { Extension } from '../../catalog/model';
import { quoteType } from '../../catalog/postgres/types';
import type { Address } from '../../sql/definitions';
import { PUBLIC } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { show } from '../../syntax/problem';
import { isDowngrade } from '../changes/extensions';
import { keyOfObject, needsOfObject } from '../changes/objects';
import { membersOf, relationKey, usesOfType } from '../changes/types';
import type { Both } from '../pairs';
import { refusal } from '../review/refusals';
import { riskOfPinning } from '../review/risks';
import type { Hazard } from '../step';
import { dropTables } from './clear';
import type { Context } from './context';
import { dropObject } from './objects';
import { address, commenting, step, type Draft, type Task } from './task';
import { addressOfType } from './types';

const named = (kind: string, { name }: { readonly name: string }): Address => address(kind, { schema: PUBLIC, name });

/** Before anything moves into a namespace, or uses an extension. */
export function openContainers(context: Context): Draft[] {
  const { namespaces, extensions } = context.changes;
  return [
    ...namespaces.added.flatMap((namespace) => [
      step('create', named('SCHEMA', namespace), createNamespace(namespace), [namespace]),
      ...commenting(named('SCHEMA', namespace), undefined, namespace),
    ]),
    ...namespaces.kept.flatMap((pair) => commenting(named('SCHEMA', pair.new), pair.old, pair.new)),
    ...extensions.kept.flatMap((pair) => alterExtension(pair, context)),
    ...extensions.added.flatMap((extension) => [
      step('create', named('EXTENSION', extension), createExtension(extension), [extension]),
      ...commenting(named('EXTENSION', extension), undefined, extension),
    ]),
  ];
}

function alterExtension(pair: Both<Extension>, context: Context): Draft[] {
  const { old, new: extension } = pair;
  const { name, schema, version } = extension;
  const object = named('EXTENSION', extension);
  const alter = (action: string, hazards?: readonly Hazard[]): Draft =>
    step('alter', object, `ALTER EXTENSION ${quoteName(name)} ${action};`, [extension], hazards);
  if (isDowngrade(pair)) {
    const message = `The extension ${show(name)} cannot be downgraded from version ${old.version} to ${version}.`;
    const hint =
      'Keep the later version. Or remove the extension and what uses it in one migration, and add them again in the next.';
    context.refusals.push(refusal('new', extension, message, hint));
  }
  const update = version
    ? alter(`UPDATE TO ${quoteText(version)}`, old.version ? [] : [riskOfPinning(extension, version)])
    : alter('UPDATE');
  return [
    ...(old.schema === schema ? [] : [alter(`SET SCHEMA ${quoteName(schema)}`)]),
    ...(old.version === version ? [] : [update]),
    ...commenting(object, old, extension),
  ];
}

/** Drops what columns needed until they were converted, each before what it uses, and then what held those things. */
export function cleanupTasks(context: Context): Task[] {
  const { objects, extensions, namespaces } = context.changes;
  const group = 'cleanup';
  const dropping = (draft: Draft, own: readonly string[], uses: readonly string[]): Task => ({
    steps: [draft],
    group,
    needs: own,
    gives: uses,
  });
  const [extension] = extensions.dropped;
  // In one statement, extensions may need each other.
  const sql = `DROP EXTENSION ${extensions.dropped.map(({ name }) => quoteName(name)).join(', ')};`;
  const last = [
    ...(extension ? [step('drop', named('EXTENSION', extension), sql, extensions.dropped)] : []),
    ...namespaces.dropped.map((each) =>
      step('drop', named('SCHEMA', each), `DROP SCHEMA ${quoteName(each.name)};`, [each]),
    ),
  ];
  return [
    ...[...context.obsoleteTypes].map(([type, name]) => {
      const { kind } = addressOfType(type);
      const draft = step('drop', address(kind, name), `DROP ${kind} ${quoteType(name)};`, [type]);
      return dropping(draft, [relationKey(type)], membersOf(type).flatMap(usesOfType));
    }),
    ...[...context.lateTables].flatMap((table) =>
      dropTables([table], context).map((draft) =>
        dropping(draft, [relationKey(table)], table.columns.flatMap(usesOfType)),
      ),
    ),
    ...[...objects.late].map((object) => dropping(dropObject(object), keyOfObject(object), needsOfObject(object))),
    { steps: last, group },
  ];
}

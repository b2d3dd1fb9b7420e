import type { Part, SqlObject } from '../../catalog/model';
import { spellAddress } from '../../sql/definitions';
import type { QualifiedName } from '../../sql/names';
import { needKey } from '../../sql/needs';
import { inDependencyOrder } from '../../sql/order';
import { mentionsAny } from '../changes/expressions';
import type { ObjectChange } from '../changes/model';
import { followUpsOf, keyOfObject, needsOfObject } from '../changes/objects';
import { isRoutine, withOrReplace } from '../changes/routines';
import { relationKey } from '../changes/types';
import { groupBy, indexBy } from '../pairs';
import { lossOfObject } from '../review/losses';
import { refusal } from '../review/refusals';
import { showObject, showPart } from '../review/wording';
import type { Hazard, Objection } from '../step';
import type { Context } from './context';
import { rowsKey } from './copy';
import { keysKey } from './parts';
import { commenting, lock, step, work, type Draft, type Task } from './task';

/** The kinds that hold data of their own. They are objects only where the catalog has no better place for them. */
const HOLDS_DATA = /^(TABLE|SEQUENCE)$/;

/** The follow-up of a materialized view that names one of its indexes. */
const CLUSTER = 'cluster';

const nameOf = ({ address, sql }: SqlObject): string => (address ? spellAddress(address) : sql);

export function dropObject(object: SqlObject): Draft {
  const { address } = object;
  const relation = address?.on ?? (/(VIEW|TABLE)$/.test(address?.kind ?? '') ? address : undefined);
  const hazards = [
    ...(relation ? [lock(relation)] : []),
    ...(HOLDS_DATA.test(address?.kind ?? '') ? [lossOfObject(object)] : []),
  ];
  return step('drop', address, `DROP ${nameOf(object)};`, [object], hazards);
}

/** Each before the objects that it uses. */
export function dropObjects(context: Context): Draft[] {
  const { dropped, late } = context.changes.objects;
  context.refusals.push(...refuseReplacements(context));
  // A type can be made twice: as a shell, and in full.
  const early = [
    ...new Map(dropped.filter((object) => !late.has(object)).map((object) => [nameOf(object), object])).values(),
  ];
  const users = groupBy(early, (object) => object.needs.map(needKey));
  const needs = (object: SqlObject): SqlObject[] =>
    keyOfObject(object)
      .flatMap((key) => users.get(key) ?? [])
      .filter((user) => user !== object);
  return inDependencyOrder(early.reverse(), { needs }).map(dropObject);
}

/** What holds data cannot be recreated. What columns use is dropped last, so nothing can take its name. */
function refuseReplacements({ changes, lateTables }: Context): Objection[] {
  const { dropped, added, late } = changes.objects;
  const holdingData = dropped.filter(({ address }) => HOLDS_DATA.test(address?.kind ?? ''));
  if (holdingData.length + late.size + lateTables.size === 0) return [];
  const recreated = indexBy(added, nameOf);
  const { enums, domains, composites, sequences, tables } = changes.catalogs.new;
  const relations = new Map<string, Part>([
    ...indexBy([...enums, ...domains, ...composites, ...sequences, ...tables], relationKey),
    ...added
      .flatMap((object) => keyOfObject(object).map((key) => [key, object] as const))
      .filter(([key]) => key.startsWith('relation ')),
  ]);
  const refuse = (next: Part | undefined, what: string, reason: string): Objection[] =>
    next
      ? [
          refusal(
            'new',
            next,
            `The ${what} would have to be recreated, but ${reason}.`,
            'Give the new one another name, and move the data in a migration of its own.',
          ),
        ]
      : [];
  const successorOf = (object: SqlObject): Part | undefined =>
    recreated.get(nameOf(object)) ??
    keyOfObject(object)
      .map((key) => relations.get(key))
      .find(Boolean);
  return [
    ...holdingData.flatMap((object) => refuse(recreated.get(nameOf(object)), showObject(object), 'it holds data')),
    ...[...late].flatMap((object) => refuse(successorOf(object), showObject(object), 'columns use it')),
    ...[...lateTables].flatMap((table) =>
      refuse(relations.get(relationKey(table)), `table ${showPart(table, changes)}`, 'columns use it as their type'),
    ),
  ];
}

export function objectTasks(context: Context): Task[] {
  const { added, kept } = context.changes.objects;
  const task = (object: SqlObject, steps: readonly Draft[]): Task => {
    const relations = object.needs.filter(({ space }) => space === 'relation');
    const isShell = /^\s*create\s+type\s+\S+\s*$/i.test(object.sql);
    const needs = isShell
      ? []
      : [...needsOfObject(object), ...relations.flatMap((need) => [keysKey(need), rowsKey(need)])];
    // A table that is there already may need the function for one column, while the function reads another.
    const stays = (key: string): boolean =>
      isRoutine(object) &&
      relations.some(
        (need) =>
          key.endsWith(needKey(need)) &&
          context.changeOf(context.changes.match.tableNamed.new(need))?.isReplaced === false,
      );
    return {
      steps,
      group: object,
      needs: needs.filter((key) => !stays(key)),
      prefers: [
        ...needs.filter(stays),
        ...object.mentions.map((name) => `named ${name}`),
        ...(isRoutine(object) && object.mentions.length === 0 ? keyOfObject(object) : []),
      ],
      gives: [
        ...keyOfObject(object),
        ...(object.address && !object.address.on ? [`named ${object.address.name}`] : []),
      ],
    };
  };
  return [
    ...kept.map((change) => task(change.new, alterObject(change))),
    ...added.map((object) => task(object, makeObject(object, context))),
  ];
}

/** Once the indexes are there. */
export function clusterViews({ changes: { objects } }: Context): Draft[] {
  const made = new Set(objects.added.flatMap(({ address }) => address?.name ?? []));
  const due = [
    ...objects.added.map((object) => ({ object, followUps: object.followUps ?? [] })),
    ...objects.kept.map((change) => ({
      object: change.new,
      followUps: (change.new.followUps ?? []).filter(
        (each) => followUpsOf(change).added.includes(each) || mentionsAny(each.set, made),
      ),
    })),
  ];
  return due.flatMap(({ object, followUps }) =>
    followUps.filter(({ key }) => key === CLUSTER).map(({ set }) => step('alter', object.address, `${set};`, [object])),
  );
}

function makeObject(object: SqlObject, context: Context): Draft[] {
  const { address, sql, followUps = [] } = object;
  const { tableNamed } = context.changes.match;
  const isInUse = (name: QualifiedName): boolean => context.changeOf(tableNamed.new(name)) !== undefined;
  const hazards: Hazard[] = [];
  if (address?.on && isInUse(address.on))
    hazards.push(lock(address.on, address.kind === 'TRIGGER' ? 'SHARE ROW EXCLUSIVE' : undefined));
  if (address?.kind === 'MATERIALIZED VIEW')
    hazards.push(
      ...object.needs.filter((need) => need.space === 'relation' && isInUse(need)).map((need) => work('scan', need)),
    );
  return [
    step('create', address, `${sql};`, [object], hazards),
    ...followUps.filter(({ key }) => key !== CLUSTER).map(({ set }) => step('alter', address, `${set};`, [object])),
    ...(address ? commenting(address, undefined, object) : []),
  ];
}

function alterObject(change: ObjectChange): Draft[] {
  const { old, new: object, isRedefined } = change;
  const { address, followUps = [] } = object;
  const { added, dropped } = followUpsOf(change);
  const statements = [
    ...(isRedefined ? [withOrReplace(object.sql)] : []),
    ...dropped.flatMap(({ key, reset }) => (followUps.some((other) => other.key === key) ? [] : (reset ?? []))),
    ...(isRedefined ? followUps : added).filter(({ key }) => key !== CLUSTER).map(({ set }) => set),
  ];
  return [
    ...statements.map((sql) => step('alter', address, `${sql};`, [object])),
    ...(address ? commenting(address, old, object) : []),
  ];
}

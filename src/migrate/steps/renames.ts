import type { Part } from '../../catalog/model';
import { quoteType } from '../../catalog/postgres/types';
import { nameKey, type QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified, quoteText } from '../../sql/quote';
import type { EnumChange, PlacedSequence, TableChange } from '../changes/model';
import { groupBy, type Both } from '../pairs';
import { SpareNames } from '../spare-names';
import type { Context } from './context';
import { renameNotNulls } from './not-null-names';
import { renameInOrder, type Rename } from './rename-order';
import { keepsOwner } from './sequences';
import { address, lock, partAddress, step, type Draft } from './task';

/** Something whose name can change several times on its way. */
interface Named {
  readonly kind: 'TYPE' | 'TABLE' | 'SEQUENCE' | 'INDEX' | 'CONSTRAINT';
  readonly now: { schema: string; name: string };
  readonly to: QualifiedName;
  readonly part: Part;
  /** The table that takes it along to another namespace. */
  readonly table?: Named | undefined;
  /** Whether its name need only differ from the others in its table. */
  readonly isLocal?: boolean;
}

/** Gives each kept thing the name that it has in a script of the new catalog, so that the next migration finds it. */
export function renameAll(context: Context): Draft[] {
  const { enums, tables } = context.changes;
  const things = namedThings(context);
  const staying = tables.kept.filter(({ isReplaced }) => !isReplaced);
  const moves = moveAll(things, context.spare);
  const renames = things.map((thing): Rename<Draft> => {
    const slot = (name: string): string => {
      const key = nameKey({ schema: thing.to.schema, name });
      return thing.isLocal && thing.table && context.sharedNames.has(key)
        ? `${nameKey(thing.table.to)}\0\0${key}`
        : key;
    };
    return { from: thing.now.name, to: thing.to.name, slot, statement: (_, to) => rename(thing, to) };
  });
  return [
    ...enums.kept.flatMap(renameValues),
    ...moves,
    // Tables, types, indexes and sequences can each stand in the way of the others.
    ...renameInOrder(renames, () => context.spare),
    ...staying.flatMap((change) => renameColumns(change, context)),
    ...renameNotNulls(staying, context),
  ];
}

function namedThings(context: Context): Named[] {
  const { enums, tables, sequences } = context.changes;
  const named = (kind: Named['kind'], from: QualifiedName, to: QualifiedName, part: Part, table?: Named): Named => ({
    kind,
    now: { schema: from.schema, name: from.name },
    to: { schema: to.schema, name: to.name },
    part,
    table,
  });
  const ofSequence = ({ old, new: sequence }: Both<PlacedSequence>, table?: Named): Named => {
    const name = context.finalName({ old: old.part, new: sequence.part }, sequence.schema);
    return named('SEQUENCE', old, { schema: sequence.schema, name }, sequence.part, table);
  };
  const owned = groupBy(sequences.kept, (pair) =>
    pair.old.owner && keepsOwner(pair, context) ? nameKey(pair.old.owner.table) : '',
  );
  const things = [
    ...[...context.obsoleteTypes].map(([type, name]) => named('TYPE', type, name, type)),
    ...enums.kept.filter(({ rebuilt }) => !rebuilt).map((change) => named('TYPE', change.old, change.new, change.new)),
    ...(owned.get('') ?? []).map((pair) => ofSequence(pair)),
  ];
  for (const change of tables.kept.filter(({ isReplaced }) => !isReplaced)) {
    const table = named('TABLE', change.old, change.new, change.new);
    things.push(table, ...(owned.get(nameKey(change.old)) ?? []).map((pair) => ofSequence(pair, table)));
    for (const pair of change.parts.kept) {
      const isLocal = !('elements' in pair.new);
      // Postgres renames the copies of a check along with it, but not those of a foreign key.
      if (pair.new.kind === 'check' && context.followsParent(pair.new, change)) continue;
      const [from, { schema }] = [{ schema: change.old.schema, name: pair.old.name }, change.new];
      const kind =
        pair.new.kind === 'index' || (context.changes.inherited.has(pair.new) && !isLocal) ? 'INDEX' : 'CONSTRAINT';
      things.push({
        ...named(kind, from, { schema, name: context.finalName(pair, schema) }, pair.new, table),
        isLocal,
      });
    }
  }
  return things;
}

function alter({ kind, now, table, part }: Named, action: string): Draft {
  const hazards =
    kind === 'TYPE'
      ? []
      : [lock(kind === 'INDEX' ? now : (table?.now ?? now), kind === 'INDEX' ? 'SHARE UPDATE EXCLUSIVE' : undefined)];
  if (kind === 'CONSTRAINT' && table)
    return step(
      'rename',
      partAddress(kind, now.name, table.now),
      `ALTER TABLE ${quoteQualified(table.now)} ${action};`,
      [part],
      hazards,
    );
  const name = kind === 'TYPE' ? quoteType(now) : quoteQualified(now);
  return step('rename', address(kind, now), `ALTER ${kind} ${name} ${action};`, [part], hazards);
}

function rename(thing: Named, to: string): Draft {
  const what = thing.kind === 'CONSTRAINT' ? `CONSTRAINT ${quoteName(thing.now.name)} ` : '';
  const draft = alter(thing, `RENAME ${what}TO ${quoteName(to)}`);
  thing.now.name = to;
  return draft;
}

/** A table takes its indexes and sequences to its new namespace. What would meet its own name there gets a spare one first. */
function moveAll(things: readonly Named[], spare: SpareNames): Draft[] {
  const moving = things.filter(({ now, to }) => now.schema !== to.schema);
  if (moving.length === 0) return [];
  const taken = new Set(things.filter(({ isLocal }) => !isLocal).map(({ now }) => nameKey(now)));
  const steps: Draft[] = [];
  for (const thing of moving.filter(({ isLocal }) => !isLocal)) {
    const arrival = nameKey({ schema: thing.to.schema, name: thing.now.name });
    if (taken.has(arrival)) steps.push(rename(thing, spare.take(thing.now.name)));
    else taken.add(arrival);
  }
  for (const thing of moving) if (!thing.table) steps.push(alter(thing, `SET SCHEMA ${quoteName(thing.to.schema)}`));
  for (const { now, to } of moving) now.schema = to.schema;
  return steps;
}

function renameValues({ old, new: type, renamed, merged }: EnumChange): Draft[] {
  const statement = (from: string, to: string): Draft =>
    step(
      'rename',
      address('TYPE', old),
      `ALTER TYPE ${quoteType(old)} RENAME VALUE ${quoteText(from)} TO ${quoteText(to)};`,
      [type],
    );
  return renameInOrder(
    [...merged, ...renamed].map(([from, to]) => ({ from, to, statement })),
    () => new SpareNames([...old.values, ...type.values, ...merged.values()]),
  );
}

function renameColumns(change: TableChange, context: Context): Draft[] {
  const { old, new: table, columns } = change;
  const renames = columns.kept
    .filter((column) => !context.followsParent(column.new, change))
    .map((column) => ({
      from: column.old.name,
      to: column.new.name,
      statement: (from: string, to: string): Draft => {
        const sql = `ALTER TABLE ${quoteQualified(table)} RENAME COLUMN ${quoteName(from)} TO ${quoteName(to)};`;
        return step('rename', partAddress('COLUMN', from, table), sql, [column.new], [lock(table)]);
      },
    }));
  return renameInOrder(
    renames,
    () =>
      new SpareNames([...[...old.columns, ...table.columns].map(({ name }) => name), ...context.temporaryNamesSoFar()]),
  );
}

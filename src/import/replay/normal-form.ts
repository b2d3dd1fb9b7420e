import type {
  Catalog,
  Column,
  ColumnSequence,
  Constraint,
  Index,
  PartitionIndex,
  Sequence,
  Setting,
  SqlObject,
  Table,
} from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { isSameSqlType, quoteIfNeeded, readSqlType } from '../../schema/types/sql-type';
import { definitionOfSql, needOf } from '../../sql/definitions';
import { isSameName, type QualifiedName } from '../../sql/names';
import { needKey } from '../../sql/needs';
import { commentSql } from './comments';
import { TEMPORARY, type Database } from './database-state';
import { optionsOf } from './sequences';
import {
  columnNamed,
  isIndex,
  type ColumnState,
  type IndexState,
  type ObjectState,
  type SequenceState,
  type TableState,
} from './state';
import { primaryColumns, usualNotNullName } from './tables/constraints';
import { nameParts } from './tables/indexes';
import { sequenceDrawnBy } from './text/expressions';
import { fingerprint } from './text/fingerprint';

const nameOnly = ({ schema, name }: QualifiedName): QualifiedName => ({ schema, name });
const listOrNothing = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

function without<Part extends object, Key extends keyof Part>(part: Part, ...keys: Key[]): Omit<Part, Key> {
  const copy = { ...part };
  for (const key of keys) delete copy[key];
  return copy;
}

/** The database as a catalog in the normal form. What is temporary is gone by then. */
export function toCatalog(database: Database): Catalog {
  const members = [...database.members].filter(({ schema }) => schema !== TEMPORARY);
  const ofColumns = new Map<ColumnState, ColumnSequence>();
  const sequences: Sequence[] = [];
  for (const sequence of members.filter((member) => member.kind === 'sequence')) {
    const { owner, type, unlogged, origin, comment } = sequence;
    const own = columnSequence(sequence);
    const ownedBy = owner && { table: nameOnly(owner.table), column: owner.column.name };
    if (own && owner) ofColumns.set(owner.column, own);
    else sequences.push({ ...nameOnly(sequence), type, ...optionsOf(sequence), unlogged, ownedBy, origin, comment });
  }
  const tables = members.filter((member) => member.kind === 'table');
  return {
    namespaces: [...database.namespaces.values()],
    extensions: [...database.extensions.values()],
    enums: members.filter((member) => member.kind === 'enum').map((type) => without(type, 'kind')),
    domains: members.filter((member) => member.kind === 'domain').map((type) => without(type, 'kind', 'notNullName')),
    composites: members.filter((member) => member.kind === 'composite').map((type) => without(type, 'kind')),
    sequences,
    tables: tables.map((table) => toTable(database, table, ofColumns)),
    objects: [
      ...[...database.objects].filter(({ address }) => address?.schema !== TEMPORARY).map(toObject),
      ...tables.flatMap(inheritedComments),
    ],
  };
}

function columnSequence(sequence: SequenceState): ColumnSequence | undefined {
  const { owner, name, isNameDerived, origin, comment } = sequence;
  if (!owner) return undefined;
  const { table, column } = owner;
  const identity = column.identity?.sequence === sequence ? column.identity.generated : undefined;
  const drawn = identity ? undefined : sequenceDrawnBy(column.default);
  const isSerial = drawn && isSameName(drawn, sequence) && column.isLocal && table.schema === sequence.schema;
  if (!identity && !isSerial) return undefined;
  const type = isSameSqlType(readSqlType(sequence.type), readSqlType(column.type)) ? undefined : sequence.type;
  return { name, isNameDerived, identity, type, ...optionsOf(sequence), origin, comment };
}

function toTable(database: Database, table: TableState, sequences: ReadonlyMap<ColumnState, ColumnSequence>): Table {
  const { schema, name, origin, comment, partitionBy, bound, parents, rows } = table;
  const constraints: Constraint[] = [];
  const indexes: Index[] = [];
  for (const part of table.parts) {
    if (part.kind === 'check') constraints.push(part);
    else if (part.kind === 'foreign key') {
      // Among a schema's SQL lines, the target and its key may come later.
      const target =
        part.targetColumns.length === 0 ? database.findTable([part.target.schema, part.target.name]) : undefined;
      constraints.push({
        ...part,
        target: nameOnly(part.target),
        targetColumns: target ? primaryColumns(target) : part.targetColumns,
      });
    } else if (part.copyOf) continue;
    else if (part.kind === 'index') indexes.push(without(part, 'copyOf'));
    else if (part.kind === 'primary key') constraints.unshift(without(part, 'copyOf'));
    else constraints.push(without(part, 'copyOf'));
  }
  const [parent] = parents;
  return {
    schema,
    name,
    columns: table.columns
      .filter(({ isLocal }) => isLocal)
      .map((column) => toColumn(table, column, sequences.get(column))),
    constraints,
    indexes,
    partitionBy,
    partitionOf:
      parent && bound !== undefined ? { parent: nameOnly(parent), bound, indexes: namedCopies(table) } : undefined,
    inherits: bound === undefined ? listOrNothing(parents.map(nameOnly)) : undefined,
    settings: listOrNothing([
      ...table.settings.values(),
      ...indexSettings(table),
      ...table.columns.filter(({ isLocal }) => !isLocal).flatMap((column) => inheritedSettings(table, column)),
    ]),
    rows,
    comment,
    origin,
  };
}

function toColumn(table: TableState, column: ColumnState, sequence: ColumnSequence | undefined): Column {
  const { name, type, collation, notNull, notNullName, computed, comment, origin } = column;
  return {
    name,
    type,
    collation,
    notNull,
    notNullName: notNull && notNullName && notNullName !== usualNotNullName(table, name) ? notNullName : undefined,
    default: sequence ? undefined : column.default,
    computed,
    sequence,
    settings: column.settings.size > 0 ? [...column.settings.values()] : undefined,
    comment,
    origin,
  };
}

/** Where two copies want one name, the order of their creation decides, so both are listed. */
function namedCopies(table: TableState): PartitionIndex[] | undefined {
  const usualName = (index: IndexState): string => {
    const [columns, suffix] = nameParts(index);
    return postgresChoice(table.name, columns.length > 0 ? columns.join('_') : undefined, suffix);
  };
  const copies = table.parts
    .filter(isIndex)
    .flatMap((index) => (index.copyOf ? { index, of: index.copyOf.name, usual: usualName(index.copyOf) } : []));
  const ownKind = ({ kind, copyOf }: IndexState): PartitionIndex['kind'] =>
    kind !== 'index' && copyOf?.kind === 'index' ? kind : undefined;
  const odd = copies.filter(
    ({ index, usual }) => index.name !== usual || index.comment !== undefined || ownKind(index),
  );
  return listOrNothing(
    copies
      .filter(({ usual }) => odd.some((other) => other.usual === usual))
      .map(({ index, of }) => {
        const { name, isNameDerived, comment, origin } = index;
        return { name, of, kind: ownKind(index), isNameDerived, comment, origin };
      }),
  );
}

function indexSettings({ clusteredOn, replicaIndex }: TableState): Setting[] {
  const settings: Setting[] = [];
  if (clusteredOn)
    settings.push({
      key: 'cluster',
      set: `CLUSTER ON ${quoteIfNeeded(clusteredOn.name)}`,
      reset: 'SET WITHOUT CLUSTER',
    });
  if (replicaIndex)
    settings.push({
      key: 'replica identity',
      set: `REPLICA IDENTITY USING INDEX ${quoteIfNeeded(replicaIndex.name)}`,
      reset: 'REPLICA IDENTITY DEFAULT',
    });
  return settings;
}

/** How a column that the table only inherits differs from its parents'. */
function inheritedSettings({ parents }: TableState, column: ColumnState): Setting[] {
  const originals = parents.flatMap((parent) => columnNamed(parent, column.name) ?? []);
  const settings = [...column.settings.values()];
  const inherited = originals.find((original) => original.default !== undefined)?.default;
  const setDefault = (sql: string | undefined): string => (sql === undefined ? 'DROP DEFAULT' : `SET DEFAULT ${sql}`);
  if (!isSameDefault(column.default, inherited))
    settings.push({ key: 'default', set: setDefault(column.default), reset: setDefault(inherited) });
  if (column.notNull !== originals.some(({ notNull }) => notNull)) {
    const [set, reset] = column.notNull ? ['SET', 'DROP'] : ['DROP', 'SET'];
    settings.push({ key: 'not null', set: `${set} NOT NULL`, reset: `${reset} NOT NULL` });
  }
  const altering = `ALTER COLUMN ${quoteIfNeeded(column.name)}`;
  return settings.map(({ key, set, reset }) => ({
    key: `column ${column.name} ${key}`,
    set: `${altering} ${set}`,
    reset: `${altering} ${reset}`,
  }));
}

function isSameDefault(a: string | undefined, b: string | undefined): boolean {
  if (a === b || a === undefined || b === undefined) return a === b;
  const [first, second] = [sequenceDrawnBy(a), sequenceDrawnBy(b)];
  return first && second ? isSameName(first, second) : fingerprint(a) === fingerprint(b);
}

function inheritedComments(table: TableState): SqlObject[] {
  const commented = table.columns.filter(({ isLocal, comment }) => !isLocal && comment !== undefined);
  return commented.flatMap(({ name, comment, origin }) => {
    const sql = commentSql({ kind: 'COLUMN', schema: table.schema, name, on: table }, comment);
    const definition = definitionOfSql(sql);
    return definition ? { ...definition, sql, origin } : [];
  });
}

function toObject(object: ObjectState): SqlObject {
  const { address } = object;
  if (!address || object.followUps.size === 0) return without(object, 'kind', 'followUps');
  const followUps = [...object.followUps].map(([key, write]) => ({ key, ...write(address) }));
  const theirs = followUps
    .flatMap(({ set }) => definitionOfSql(set)?.needs ?? [])
    .filter((need) => needKey(need) !== needKey(needOf(address)));
  const needs = [...new Map([...object.needs, ...theirs].map((need) => [needKey(need), need])).values()];
  return { ...without(object, 'kind'), needs, followUps };
}

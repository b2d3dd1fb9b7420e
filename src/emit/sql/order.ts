import { addConstraint, createIndex } from '../../catalog/ddl/constraints';
import { createEnum, createExtension, createNamespace, createObject } from '../../catalog/ddl/objects';
import { createTable } from '../../catalog/ddl/tables';
import type { Catalog, SqlObject, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { definitionOf, type Definition } from '../../sql/definitions';
import { needsOf } from '../../sql/needs';
import { inDependencyOrder } from '../../sql/order';
import { parseSql } from '../../sql/parser';
import { Providers } from '../../sql/providers';
import { quoteName, quoteQualified } from '../../sql/quote';

/** Statements that stay together. */
interface Block extends Definition {
  readonly text: readonly string[];
  /** Set if it creates a table of the schema. */
  readonly table?: Table;
}

const NO_DEFINITION: Definition = { action: 'create', address: undefined, needs: [], mentions: [] };

/** What would fire on the rows, or must see them. */
const AFTER_ROWS = /TRIGGER$|^(RULE|MATERIALIZED VIEW)$/;
/** What rows may need, such as a partition to go into. */
const BEFORE_ROWS = /^((FOREIGN )?TABLE|DOMAIN|SEQUENCE)$/;
/** What a statement can need without naming it, or a function's body names only in a string. */
const USED_UNNAMED = /^(CAST|OPERATOR.*|TEXT SEARCH .*)$/;

const kindOf = ({ address }: Definition): string => address?.kind ?? '';
const blockOf = (object: SqlObject): Block => ({ ...object, text: [createObject(object)] });

/** A Postgres script in which SQL lines, tables and rows each come after what they need. */
export function orderedWithObjects(
  catalog: Catalog,
  loading: readonly string[],
  afterRows: readonly string[],
): string[] {
  const objects = catalog.objects.map(blockOf);
  const creating = (kind: string): Block[] =>
    objects.filter((block) => block.action === 'create' && kindOf(block) === kind);
  const [namespaces, extensions] = [creating('SCHEMA'), creating('EXTENSION')];
  const finishing = objects.filter(({ action }) => action === 'finish');
  const placed = new Set([...namespaces, ...extensions, ...finishing]);
  const others = objects.filter((block) => !placed.has(block));
  const ordered = order(
    [...catalog.enums.map((type) => parsed(createEnum(type))), ...catalog.tables.map(tableBlock)],
    { ...NO_DEFINITION, text: loading },
    afterRows.map(parsed),
    others,
  );
  // A comment may be on a constraint that another of these adds.
  const isAlter = ({ text: [sql = ''] }: Block): boolean => /^alter/i.test(sql);
  return [
    ...catalog.namespaces.map(createNamespace),
    ...namespaces.flatMap(({ text }) => text),
    ...catalog.extensions.map(createExtension),
    ...extensions.flatMap(({ text }) => text),
    ...withFunctionBodies(ordered),
    ...[...finishing.filter(isAlter), ...finishing.filter((block) => !isAlter(block))].flatMap(({ text }) => text),
  ];
}

function order(
  declared: readonly Block[],
  rows: Block,
  afterRows: readonly Block[],
  objects: readonly Block[],
): Block[] {
  const early = [...declared, ...objects.filter((block) => BEFORE_ROWS.test(kindOf(block)))];
  const late = new Set([...afterRows, ...objects.filter((block) => AFTER_ROWS.test(kindOf(block)))]);
  const unnamed = objects.filter((block) => USED_UNNAMED.test(kindOf(block)));
  const blocks = new Set([...unnamed, ...early, rows, ...afterRows, ...objects]);
  // Nothing waits for a constraint that is added late, or it would pull the rows forward.
  const providers = new Providers([...declared, ...objects]);
  const inLoops = new Set<Block>();
  const ordered = inDependencyOrder(blocks, {
    needs: (block) => (block === rows ? early : [...providers.needs(block), ...(late.has(block) ? [rows] : [])]),
    prefers: providers.prefers,
    onLoop: (ring) => {
      for (const block of ring) if (block.table) inLoops.add(block);
    },
  });
  if (inLoops.size === 0) return ordered;
  const parts = new Map([...inLoops].map((block) => [block, block.table && takenApart(block.table)]));
  return order(
    declared.flatMap((block) => parts.get(block)?.beforeRows ?? block),
    rows,
    [...[...parts.values()].flatMap((part) => part?.afterRows ?? []), ...afterRows],
    objects,
  );
}

/** A table may need a function that needs the table. Then the bare table comes first, and its expressions follow. */
function takenApart(table: Table): { beforeRows: Block[]; afterRows: Block[] } {
  const keys = table.constraints.filter(({ kind }) => kind === 'primary key' || kind === 'unique');
  const others = table.constraints.filter((constraint) => !keys.includes(constraint));
  const columns = table.columns.map((column) => ({ ...column, default: undefined }));
  const defaults = table.columns.flatMap(({ name, default: value }) =>
    value === undefined
      ? []
      : `ALTER TABLE ${quoteQualified(table)} ALTER COLUMN ${quoteName(name)} SET DEFAULT ${value};`,
  );
  return {
    beforeRows: [
      createTable({ ...table, columns, constraints: keys, indexes: [] }, POSTGRES),
      ...defaults,
      ...table.indexes.map((index) => createIndex(table, index, POSTGRES)),
    ].map(parsed),
    afterRows: others.map((constraint) => parsed(addConstraint(table, constraint, POSTGRES))),
  };
}

function tableBlock(table: Table): Block {
  return { ...parsed(createTable(table, POSTGRES)), table };
}

/** Reads what some statements make and need. Raw SQL that does not parse needs nothing. */
function parsed(sql: string): Block {
  const result = parseSql(sql);
  const nodes = 'nodes' in result ? result.nodes : [];
  const main = nodes.find((node) => 'CreateStmt' in node) ?? nodes[0];
  const definition = (main && definitionOf(main)) ?? NO_DEFINITION;
  const further = nodes.filter((node) => 'IndexStmt' in node && node !== main).flatMap(needsOf);
  return { ...definition, needs: [...definition.needs, ...further], text: [sql] };
}

/**
 * Postgres must not check a function's body yet. Functions may call each other, and a body's names may be meant for
 * the search path of its callers, or for a temporary table.
 */
function withFunctionBodies(ordered: readonly Block[]): string[] {
  const text = ordered.flatMap((block) => block.text);
  const hasBodies = ordered.some(({ mentions }) => mentions.length > 0);
  return hasBodies ? ['SET check_function_bodies = false;', ...text, 'RESET check_function_bodies;'] : text;
}

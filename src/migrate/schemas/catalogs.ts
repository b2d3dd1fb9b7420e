import { lower } from '../../catalog/lower';
import { qualifiedName } from '../../catalog/lower/context';
import { withSynced } from '../../catalog/lower/synced';
import type { Catalog, Part } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { describeFieldType } from '../../schema/inspect';
import type { Enum, Field, Schema, Table } from '../../schema/model';
import type { Draft } from '../../schema/symbols';
import { definitionOfSql } from '../../sql/definitions';
import { nameKey, type QualifiedName } from '../../sql/names';
import { loadSqlParser } from '../../sql/parser';
import type { Comparison, RenameHints, Wording } from '../comparison';
import { mapBoth, SIDES, type Both } from '../pairs';
import { asWritten, byMeaning, type Spelling } from '../spelling';
import type { SchemaMatch } from './model';

/** The databases of two schemas in the normal form, and how to compare them. */
export async function toCatalogs(match: SchemaMatch): Promise<{ catalogs: Both<Catalog>; comparison: Comparison }> {
  const { schemas } = match;
  const needsParser = SIDES.some((side) => hasSql(schemas[side]));
  if (needsParser) await loadSqlParser();
  const lowered = mapBoth(withSameOwnership(match), (schema) => lower(schema, POSTGRES));
  const fold = SIDES.some((side) => schemas[side].statements?.length)
    ? (await import('../../import/replay/fold')).foldSqlLines
    : undefined;
  const { old, new: next } = mapBoth(lowered, (catalog, side) =>
    withSynced(fold?.(catalog) ?? catalog, schemas[side], (table) => seedsOf(table, match)),
  );
  // A namespace stays while it has someone else's table.
  const shared = new Set(schemas.new.tables.filter(({ external }) => external).map(({ namespace }) => namespace));
  const isKept = (name: string): boolean => !shared.has(name) || next.namespaces.some((other) => other.name === name);
  const isVersion1 = SIDES.every((side) => schemas[side].version !== 2);
  return {
    catalogs: { old: { ...old, namespaces: old.namespaces.filter(({ name }) => isKept(name)) }, new: next },
    comparison: {
      hints: hintsOf(match),
      spell: needsParser ? byMeaning : isVersion1 ? asInVersion1 : asWritten,
      wording: WORDING,
      keepsRealNames: false,
    },
  };
}

/** How to match the records of an old table that is synced from now on. */
function seedsOf(old: Table, { tables, fields }: SchemaMatch): Table['sync'] {
  const table = tables.newOf(old);
  const by = table?.sync?.by.map((name) => fields.oldOf(table.fields.find((field) => field.name === name))?.name);
  return by?.every((name) => name !== undefined) ? { by, fields: by } : undefined;
}

function hasSql({ version, statements = [], tables }: Schema): boolean {
  const hasExpression = ({ constraints = [], fields, partitionBy }: Table): boolean =>
    partitionBy !== undefined ||
    fields.some((field) => field.computed !== undefined || field.default?.kind === 'sql') ||
    constraints.some(
      (each) =>
        each.kind === 'check' || ('items' in each && (each.where ?? each.items.find(({ expression }) => expression))),
    );
  return version === 2 && (statements.length > 0 || tables.some(hasExpression));
}

/** Version 1 does not read its raw SQL, so a check with other text is another check, also after a rename. */
const asInVersion1: Spelling = ({ sql, part }) =>
  'expression' in part && !('column' in part) ? JSON.stringify([part.expression, sql]) : sql;

/**
 * A table that becomes external is left as it is, and one that stops being external is there already. That does not
 * hold if it is external only because an SQL line makes it.
 */
function withSameOwnership({ schemas, tables }: SchemaMatch): Both<Schema> {
  const made = mapBoth(schemas, ({ statements = [] }) => {
    const definitions = statements.flatMap((sql) => definitionOfSql(sql) ?? []);
    return new Set(
      definitions.flatMap(({ action, address }) =>
        action === 'create' && address && !address.on ? nameKey(address) : [],
      ),
    );
  });
  const settled = (old: Table): Table => {
    const table = tables.newOf(old);
    if (!table || !old.external === !table.external) return old;
    const side = old.external ? 'old' : 'new';
    if (made[side].has(nameKey(qualifiedName(old.external ? old : table)))) return old;
    const copy: Draft<Table> = { ...old, external: true };
    if (!table.external) delete copy.external;
    return copy;
  };
  return { ...schemas, old: { ...schemas.old, tables: schemas.old.tables.map(settled) } };
}

export function hintsOf({ schemas, tables, fields, enums, values }: SchemaMatch): RenameHints {
  const names = (pair: Both<Table | Enum>): Both<QualifiedName> => mapBoth(pair, qualifiedName);
  return {
    tables: tables.among(schemas.new.tables).map((pair) => ({
      ...names(pair),
      members: fields.among(pair.new.fields).map((each) => mapBoth(each, ({ sqlName }) => sqlName)),
    })),
    enums: enums.among(schemas.new.enums).map((pair) => ({
      ...names(pair),
      members: [...(values.get(pair.old) ?? [])].map(([old, value]) => ({ old, new: value })),
    })),
  };
}

/** The enum, table or field that a part is. */
export function declarationOf({ origin }: Part): Enum | Table | Field | undefined {
  return origin && 'sqlName' in origin ? origin : undefined;
}

export const WORDING: Wording = {
  nameOf(part) {
    const declared = declarationOf(part);
    return declared?.sqlName === part.name ? declared.name : part.name;
  },
  typeOf(column) {
    const declared = declarationOf(column);
    return declared && 'type' in declared ? describeFieldType(declared) : column.type;
  },
};

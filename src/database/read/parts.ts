// Constraints and indexes.
import type { ForeignKey } from '../../catalog/model';
import { isIndex, type PartState } from '../../import/replay/state';
import { quoteIfNeeded } from '../../schema/types/sql-type';
import type { QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified, quoteText } from '../../sql/quote';
import { show } from '../../syntax/problem';
import type { Builder, ReadTable, ServerOrigin } from './builder';
import { optionList, since, type Selection } from './query';
import { tableOids } from './tables';

interface ConstraintRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly kind: 'p' | 'u' | 'x' | 'c' | 'f' | 'n';
  readonly columns: number[] | null;
  /** Set unless it is of the plainest form, which the other properties describe. */
  readonly definition: string | null;
  readonly expression: string | null;
  readonly target: string;
  readonly targetColumns: number[] | null;
  /** The letters for `ON UPDATE` and `ON DELETE`. */
  readonly actions: string;
}

const ACTIONS: Readonly<Record<string, ForeignKey['onDelete']>> = {
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};

/** Postgres leaves a key's storage parameters out of its definition. */
const DEFINITION = `CASE WHEN contype IN ('p', 'u') AND x.reloptions IS NOT NULL
  THEN left(pg_get_constraintdef(k.oid), -length(deferral) - 1) || ') WITH (' || ${optionList('x.reloptions')} || ')' || deferral
  ELSE pg_get_constraintdef(k.oid) END`;

export const constraintsQuery = (selection: Selection): string => `
  SELECT k.oid, conrelid AS table, conname AS name, contype AS kind, conkey AS columns,
    CASE WHEN contype = 'x' OR condeferrable OR NOT convalidated OR contype IN ('c', 'n') AND connoinherit
      OR contype = 'f' AND (confmatchtype <> 's' OR confrelid NOT IN (${tableOids(selection)}))
      OR contype IN ('p', 'u') AND (x.reloptions IS NOT NULL OR indnatts > indnkeyatts OR ${since(selection, 15, 'indnullsnotdistinct')})
      OR ${since(selection, 15, 'confdelsetcols')} IS NOT NULL OR ${since(selection, 18, 'conperiod OR NOT conenforced')}
    THEN ${DEFINITION} END AS definition,
    pg_get_expr(conbin, conrelid) AS expression, confrelid AS target, confkey AS "targetColumns", concat(confupdtype, confdeltype) AS actions
  FROM pg_constraint k LEFT JOIN pg_class x ON x.oid = conindid LEFT JOIN pg_index ON indexrelid = conindid,
    concat(CASE WHEN condeferrable THEN ' DEFERRABLE' END, CASE WHEN condeferred THEN ' INITIALLY DEFERRED' END) deferral
  WHERE conrelid IN (${tableOids(selection)})
    AND CASE contype WHEN 't' THEN false WHEN 'f' THEN conparentid = 0 WHEN 'c' THEN conislocal WHEN 'n' THEN conislocal OR NOT convalidated ELSE true END
  ORDER BY strpos('ncpuxf', contype::text), conname`;

const namesOf = (table: ReadTable | undefined, numbers: readonly number[] | null): string[] =>
  (numbers ?? []).map((number) => table?.columns[number]?.name ?? '');

export function addConstraints(builder: Builder, rows: readonly ConstraintRow[]): void {
  for (const row of rows) {
    const table = builder.tables.get(row.table);
    if (!table) continue;
    const { name, kind, definition } = row;
    const part = builder.part('pg_constraint', row.oid);
    const column = kind === 'n' ? table.columns[row.columns?.[0] ?? 0] : undefined;
    if (column && definition === null) column.notNullName = name;
    else if (column) column.notNull = false;
    if (definition !== null) {
      const isInherited = column && table.state.parents.length > 0 && !column.isLocal;
      const adding = `ALTER TABLE ONLY ${table.name} ADD CONSTRAINT ${quoteName(name)} ${definition}`;
      builder.replay(part.origin, [!isInherited && adding]);
      Object.assign(table.state.parts.find((made) => made.origin === part.origin) ?? {}, part);
    } else if (!column)
      builder.database.addPart(table.state, { name, ...part, ...plainConstraint(builder, table, row) } as PartState);
  }
}

function plainConstraint(builder: Builder, table: ReadTable, row: ConstraintRow): Partial<PartState> {
  const { kind, actions } = row;
  if (kind === 'c') return { kind: 'check', expression: builder.expression(row.expression ?? '') };
  const columns = namesOf(table, row.columns);
  const target = builder.tables.get(row.target);
  if (!target)
    return { kind: kind === 'p' ? 'primary key' : 'unique', elements: columns.map((column) => ({ column })) };
  return {
    kind: 'foreign key',
    columns,
    target: target.state,
    targetColumns: namesOf(target, row.targetColumns),
    onUpdate: ACTIONS[actions.charAt(0)] ?? 'no action',
    onDelete: ACTIONS[actions.charAt(1)] ?? 'no action',
  };
}

interface IndexRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  /** Null for the index of a key. */
  readonly definition: string | null;
  readonly columns: number[];
  readonly where: string | null;
  readonly isValid: boolean;
  readonly statements: string[];
}

/** The statements that follow the index `x`, whose row of `pg_index` is in scope. */
export const AFTER_INDEX = `array_remove(ARRAY[
    CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', indrelid::regclass, x.relname) END,
    CASE WHEN indisreplident THEN format('ALTER TABLE ONLY %s REPLICA IDENTITY USING INDEX %I', indrelid::regclass, x.relname) END,
    CASE WHEN x.relispartition THEN (SELECT format('ALTER INDEX %s ATTACH PARTITION %s', inhparent::regclass, x.oid::regclass) FROM pg_inherits WHERE inhrelid = x.oid) END,
    (SELECT format('ALTER INDEX %s SET TABLESPACE %I', x.oid::regclass, spcname) FROM pg_tablespace WHERE oid = x.reltablespace)], NULL)
  || CASE WHEN indexprs IS NOT NULL THEN ARRAY(SELECT format('ALTER INDEX %s ALTER COLUMN %s SET STATISTICS %s', x.oid::regclass, attnum, attstattarget)
    FROM pg_attribute WHERE attrelid = x.oid AND attstattarget >= 0 ORDER BY attnum) END`;

export const indexesQuery = (selection: Selection): string => `
  SELECT x.oid, indrelid AS table, x.relname AS name,
    CASE WHEN x.oid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x')) THEN pg_get_indexdef(x.oid) END AS definition,
    indkey::int2[] AS columns, pg_get_expr(indpred, indrelid) AS where, indisvalid OR x.relkind = 'I' AS "isValid", ${AFTER_INDEX} AS statements
  FROM pg_index JOIN pg_class x ON x.oid = indexrelid WHERE indrelid IN (${tableOids(selection)}) ORDER BY x.relname`;

/** Gives the invalid indexes, which a `CREATE INDEX CONCURRENTLY` has left or is still building. They are left out. */
export function addIndexes(builder: Builder, rows: readonly IndexRow[]): QualifiedName[] {
  const invalid: QualifiedName[] = [];
  const later: [ServerOrigin, string[]][] = [];
  for (const row of rows) {
    const table = builder.tables.get(row.table);
    if (!table) continue;
    const { definition, statements } = row;
    const name = { schema: table.state.schema, name: row.name };
    const { origin, comment } = builder.part('pg_class', row.oid);
    if (!row.isValid) {
      invalid.push(name);
      builder.leaveOut(
        origin,
        `The index ${show(row.name)}`,
        'it is invalid, since its build has failed or still runs',
      );
      continue;
    }
    if (definition !== null && !addPlainIndex(builder, table, row, origin)) builder.replay(origin, [definition]);
    if (comment !== undefined && definition === null)
      statements.push(`COMMENT ON INDEX ${quoteQualified(name)} IS ${quoteText(comment)}`);
    else if (comment !== undefined)
      Object.assign(table.state.parts.filter(isIndex).find((made) => made.origin === origin) ?? {}, { comment });
    if (statements.length > 0) later.push([origin, statements]);
  }
  for (const [origin, statements] of later) builder.replay(origin, statements);
  return invalid;
}

/** Only the definition tells whether an operator class or a collation is the default, so that confirms the data. */
function addPlainIndex(builder: Builder, table: ReadTable, row: IndexRow, origin: ServerOrigin): boolean {
  const { name, where } = row;
  const definition = row.definition ?? '';
  const columns = namesOf(table, row.columns);
  const ending = ` USING btree (${columns.map(quoteIfNeeded).join(', ')})${where === null ? '' : ` WHERE ${where}`}`;
  if (!definition.endsWith(ending)) return false;
  builder.database.addPart(table.state, {
    kind: 'index',
    name,
    unique: definition.startsWith('CREATE UNIQUE'),
    elements: columns.map((column) => ({ column })),
    where: where === null ? undefined : builder.expression(where),
    origin,
  });
  return true;
}

import type { Catalog, ForeignKey, Table } from '../../catalog/model';
import { LONGEST_NAME } from '../../schema/sql-names';
import { nameKey } from '../../sql/names';
import { clipToBytes } from '../../syntax/bytes';
import { isConverted } from '../changes/columns';
import { parentsOf } from '../changes/families';
import type { Changes, ColumnChange, TableChange, TablePart } from '../changes/model';
import { foreignKeysOf } from '../changes/references';
import { expressionsOf, namesOfPart, partsOf, uniqueColumns } from '../changes/table-parts';
import { byName, groupBy, mapBoth, type Both, type Side } from '../pairs';
import type { Plan } from '../plan';
import { TEMPORARY_ENDING } from '../spare-names';

/** A step on one of these changes the meaning of no expression or operator class. */
const INERT = /^(TABLE|COLUMN|INDEX|CONSTRAINT|(MATERIALIZED )?VIEW|TRIGGER|POLICY|SCHEMA|SEQUENCE)$/;

/** What a plan does, as far as that decides which of its steps can be done at another time. */
export class Survey {
  readonly changes: Changes;
  /** The tables that stay, and whose steps do not depend on each other in ways that only the plan knows. */
  readonly tables: ReadonlySet<TableChange>;
  /** Of all relations and constraints, in any namespace. */
  readonly names: Both<ReadonlySet<string>>;
  private readonly given = new Set<string>();
  private readonly byTable: ReadonlyMap<Table, TableChange>;
  private readonly children: ReadonlyMap<string, readonly Table[]>;
  private readonly rewritten = new Set<string>();
  private readonly changesMeanings: boolean;
  private readonly newForeignKeys: ReadonlyMap<string, readonly { table: Table; key: ForeignKey }[]>;

  constructor({ steps, changes }: Plan) {
    const { catalogs, tables, inherited } = (this.changes = changes);
    this.names = mapBoth(catalogs, namesIn);
    this.byTable = new Map(tables.kept.map((change) => [change.new, change]));
    this.children = groupBy(catalogs.new.tables, (table) => parentsOf(table).map(nameKey));
    this.changesMeanings = steps.some(({ object }) => object && !INERT.test(object.kind));
    const nullable = new Set<unknown>(
      tables.kept.flatMap(({ columns }) => columns.kept.flatMap((column) => (column.fillsNulls ? column.new : []))),
    );
    const written = new Set<string>();
    for (const { action, object, parts, hazards } of steps) {
      if (action === 'fill' && object?.kind === 'TABLE' && !nullable.has(parts[0])) written.add(nameKey(object));
      for (const hazard of hazards) if (hazard.kind === 'rewrite') this.rewritten.add(nameKey(hazard.relation));
    }
    const isBusy = (table: Table): boolean => {
      const change = this.changeOf(table);
      if (change?.isReplaced || change?.isDetached || written.has(nameKey(table))) return true;
      return change?.columns.kept.some(({ carry }) => carry) ?? false;
    };
    this.tables = new Set(tables.kept.filter((change) => !this.familyOf(change.new).some(isBusy)));
    const kept = new Set<TablePart>(tables.kept.flatMap(({ parts }) => parts.kept.map((pair) => pair.new)));
    const keys = catalogs.new.tables.flatMap((table) => foreignKeysOf(table).map((key) => ({ table, key })));
    this.newForeignKeys = groupBy(
      keys.filter(({ key }) => !kept.has(key) && !inherited.has(key)),
      ({ key }) => nameKey(key.target),
    );
  }

  changeOf(table: Table): TableChange | undefined {
    return this.byTable.get(table);
  }

  /** A table of the new catalog, and all below it. */
  familyOf(table: Table): Table[] {
    return [table, ...(this.children.get(nameKey(table)) ?? []).flatMap((child) => this.familyOf(child))];
  }

  /** The tables that hold its rows: itself, or else the partitions that are there already. */
  leavesOf(change: TableChange): TableChange[] {
    if (change.new.partitionBy === undefined) return [change];
    return this.familyOf(change.new).flatMap((table) => (table.partitionBy ? [] : (this.changeOf(table) ?? [])));
  }

  isRewritten(change: TableChange): boolean {
    return this.rewritten.has(nameKey(change.new));
  }

  /** Whether a part of one side can exist, and mean the same, both before and after the main transaction. */
  fitsBothSides(change: TableChange, part: TablePart, side: Side): boolean {
    const isPlain =
      expressionsOf(part).length === 0 &&
      'elements' in part &&
      part.method === undefined &&
      part.elements.every(({ operatorClass, collation }) => (operatorClass ?? collation) === undefined);
    if (!isPlain && this.changesMeanings) return false;
    const names = new Set(namesOfPart(part));
    return change[side].columns
      .filter(({ name }) => names.has(name))
      .map((column) => change.columns.kept.find((each) => each[side] === column))
      .every((column) => column && isSettled(column) && (isPlain || column.old.name === column.new.name));
  }

  /** The new foreign keys that lead to the columns of a key or a unique index, given by their new names. */
  foreignKeysOn(change: TableChange, columns: ReturnType<typeof uniqueColumns>): { table: Table; key: ForeignKey }[] {
    return this.familyOf(change.new)
      .flatMap((table) => this.newForeignKeys.get(nameKey(table)) ?? [])
      .filter(({ key: { targetColumns } }) => targetColumns.every((name) => columns?.includes(name)));
  }

  /** Gives false if another step has taken the name. */
  claim(name: string): boolean {
    return this.given.size < this.given.add(name).size;
  }

  /** For an index or a check that is needed only while the migration runs. */
  temporaryName(stem: string): string {
    for (let number = 1; ; number++) {
      const ending = `${TEMPORARY_ENDING}${number === 1 ? '' : number}`;
      const name = clipToBytes(stem, LONGEST_NAME - ending.length) + ending;
      if (!this.names.old.has(name) && !this.names.new.has(name) && this.claim(name)) return name;
    }
  }
}

/** Whether the main transaction leaves its values as they are. */
export function isSettled(column: ColumnChange): boolean {
  return !isConverted(column) && !column.fillsNulls;
}

function namesIn({ enums, domains, composites, sequences, tables, objects }: Catalog): Set<string> {
  const ofTables = tables.flatMap((table) => [
    table,
    ...partsOf(table),
    ...table.columns.flatMap(({ sequence }) => sequence ?? []),
  ]);
  const addresses = objects.flatMap(({ address }) => address ?? []);
  return new Set([...enums, ...domains, ...composites, ...sequences, ...ofTables, ...addresses].map(byName));
}

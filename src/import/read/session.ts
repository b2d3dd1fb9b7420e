import type { RangeVar, TypeName } from 'libpg-query';
import { isCatalogType } from '../../schema/types/table';
import { show } from '../../syntax/problem';
import type { DeclaredType, DumpTable, SchemaObject, Sequence, SqlType } from '../database';
import { leftOut, Notes } from '../notes';
import { as, literalText, relationPath, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';

export type DumpObject = DumpTable | DeclaredType | Sequence;

const keyOf = (schema: string, name: string): string => `${schema}\0${name}`;

/** What a script has created so far, and how it looks up names. */
export class Session {
  /** In the order of their creation, dropped ones included. */
  readonly objects: DumpObject[] = [];
  readonly notes = new Notes();
  /** The functions, operators, collations and the like that the script creates, without their schemas. */
  readonly routines = new Set<string>();
  /** The table of each index, by its schema and name. */
  private readonly indexes = new Map<string, DumpTable>();
  private readonly byName = new Map<string, DumpObject>();
  searchPath: readonly string[] = [];

  constructor(readonly wantsRows: boolean) {}

  /** Where an object of this name would be created. */
  place(path: readonly string[]): { schema: string; name: string } {
    return { schema: path.at(-2) ?? this.searchPath[0] ?? 'public', name: path.at(-1) ?? '' };
  }

  isTaken({ schema, name }: Pick<SchemaObject, 'schema' | 'name'>): boolean {
    return this.byName.has(keyOf(schema, name));
  }

  /** Gives false if the name is taken, which is reported unless the script expects it. */
  create(object: DumpObject, mayExist = false): boolean {
    if (this.isTaken(object)) {
      if (!mayExist) this.notes.add(leftOut(object.span, `This second ${show(object.name)}`, 'the name is taken'));
      return false;
    }
    this.byName.set(keyOf(object.schema, object.name), object);
    this.objects.push(object);
    return true;
  }

  drop(object: DumpObject): void {
    if (!object.dropped) this.byName.delete(keyOf(object.schema, object.name));
    object.dropped = true;
  }

  move(object: DumpObject, schema: string, name: string): void {
    if (this.isTaken({ schema, name })) return;
    this.byName.delete(keyOf(object.schema, object.name));
    this.byName.set(keyOf(schema, name), Object.assign(object, { schema, name }));
    if (object.kind !== 'table') return;
    for (const constraint of object.constraints) this.addIndex(object, constraint.name);
    for (const column of object.columns.values())
      if (column.sequence?.owner === column && !column.sequence.dropped)
        this.move(column.sequence, schema, column.sequence.name);
  }

  find(path: readonly string[]): DumpObject | undefined {
    return this.lookUp(this.byName, path);
  }

  findTable(path: readonly string[]): DumpTable | undefined {
    const object = this.find(path);
    return object?.kind === 'table' ? object : undefined;
  }

  /** The table that a statement is about. Without one, the statement is reported as left out. */
  tableFor(statement: Statement, relation: RangeVar | undefined): DumpTable | undefined {
    const path = relationPath(relation);
    const table = this.findTable(path);
    if (!table) this.reportNoTable(statement, path);
    return table;
  }

  reportNoTable({ span }: Statement, path: readonly string[]): void {
    const why = this.find(path) ? 'is not a plain table' : 'is not created above';
    this.notes.addOnce(leftOut(span, 'This statement', `${show(path.join('.'))} ${why}`));
  }

  addIndex(table: DumpTable, name: string): void {
    this.indexes.set(keyOf(table.schema, name), table);
  }

  tableOfIndex(path: readonly string[]): DumpTable | undefined {
    return this.lookUp(this.indexes, path);
  }

  typeOf({ names, typmods = [], arrayBounds }: TypeName = {}): SqlType {
    const path = strings(names);
    const [name = '', schema] = path.toReversed();
    const array = arrayBounds !== undefined;
    const modifiers = typmods.map((node) => literalText(node) ?? strings(as('ColumnRef', node)?.fields).join('.'));
    const isBuiltIn = schema === 'pg_catalog' || (schema === undefined && isCatalogType(name));
    if (isBuiltIn) return { name: name.replace(/^_/, ''), modifiers, array: array || name.startsWith('_') };
    const found = this.find(path);
    // The row type of a table is as foreign to CTS as a composite type.
    const declared =
      found?.kind === 'table' || found?.kind === 'sequence' ? { ...found, kind: 'other' as const } : found;
    const isQualified = schema !== undefined && (schema !== 'public' || isCatalogType(name));
    return { name: isQualified ? `${schema}.${name}` : name, modifiers, array, declared };
  }

  private lookUp<Found>(map: ReadonlyMap<string, Found>, path: readonly string[]): Found | undefined {
    const [name = '', given] = path.toReversed();
    for (const schema of given === undefined ? ['pg_temp', ...this.searchPath, 'public'] : [given]) {
      const found = map.get(keyOf(schema, name));
      if (found) return found;
    }
    return undefined;
  }
}

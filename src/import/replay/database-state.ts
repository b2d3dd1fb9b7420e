import type { Extension, Namespace, Origin } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { needOf, type Address } from '../../sql/definitions';
import { isSameName, nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { needKey, type Need, type Space } from '../../sql/needs';
import { FILE_START, show, type Span } from '../../syntax/problem';
import { Notes } from '../notes';
import {
  isIndex,
  Refusal,
  type IndexState,
  type Mutable,
  type ObjectState,
  type PartState,
  type SequenceState,
  type TableState,
  type TypeState,
} from './state';

export const TEMPORARY = 'pg_temp';

/** What has a name in a namespace, and a list of its own in the catalog. */
export type Member = TableState | SequenceState | TypeState;

/** What the statements so far have made, and how the next one looks up names. */
export class Database {
  readonly namespaces = new Map<string, Mutable<Namespace>>();
  readonly extensions = new Map<string, Mutable<Extension>>();
  /** These two are in the order of their creation. */
  readonly members = new Set<Member>();
  readonly objects = new Set<ObjectState>();
  readonly notes = new Notes();
  searchPath: readonly string[] = [PUBLIC];
  /** What `SET` has changed, by names in lower case. */
  readonly variables = new Map<string, string>();
  /** Where the current statement is declared, and its place in a dump. */
  origin: Origin | undefined;
  span: Span = FILE_START;

  private readonly relations = new Map<string, TableState | SequenceState>();
  private readonly types = new Map<string, TypeState>();
  private readonly indexes = new Map<string, { table: TableState; index: IndexState }>();
  /** Several tables of a namespace may have a constraint of one name. */
  private readonly constraintNames = new Map<string, number>();
  private readonly objectsByNeed = new Map<string, Set<ObjectState>>();

  /**
   * A schema's SQL lines keep their grants, and a name that they leave to Postgres counts as derived.
   * A history is a script that pg_dump has not written.
   */
  constructor(readonly source: 'script' | 'schema' | 'history') {}

  tables(): TableState[] {
    return [...this.members].filter((member) => member.kind === 'table');
  }

  /** Where an object of this name would be created. */
  place(path: readonly string[]): QualifiedName {
    const current = this.searchPath.find((schema) => schema === PUBLIC || this.namespaces.has(schema));
    return { schema: path.at(-2) ?? current ?? this.searchPath[0] ?? PUBLIC, name: path.at(-1) ?? '' };
  }

  /** The first namespace on the search path that has such a name. */
  resolve(space: Space, path: readonly string[]): QualifiedName | undefined {
    const [name = '', given] = path.toReversed();
    const schemas = given === undefined ? [TEMPORARY, ...this.searchPath, PUBLIC] : [given];
    return schemas
      .map((schema) => ({ schema, name }))
      .find(
        (found) =>
          (space === 'relation' && (this.hasRelation(found) || this.typeAt(found))) ||
          this.objectsAt({ space, ...found }).length > 0,
      );
  }

  /** A table, a sequence or a type. */
  find(path: readonly string[]): Member | undefined {
    const name = this.resolve('relation', path);
    return name && (this.relations.get(nameKey(name)) ?? this.typeAt(name));
  }

  findTable(path: readonly string[]): TableState | undefined {
    const member = this.find(path);
    return member?.kind === 'table' ? member : undefined;
  }

  findType(path: readonly string[]): TypeState | undefined {
    const name = this.resolve('relation', path);
    return name && this.typeAt(name);
  }

  findIndex(path: readonly string[]): { table: TableState; index: IndexState } | undefined {
    const name = this.resolve('relation', path);
    return name && this.indexes.get(nameKey(name));
  }

  typeAt(name: QualifiedName): TypeState | undefined {
    return this.types.get(nameKey(name));
  }

  sequenceAt(name: QualifiedName | undefined): SequenceState | undefined {
    const found = name && this.relations.get(nameKey(name));
    return found?.kind === 'sequence' ? found : undefined;
  }

  /** The table that a statement requires. */
  tableFor(path: readonly string[]): TableState {
    const table = this.findTable(path);
    if (table) return table;
    throw new Refusal(
      `${show(path.join('.'))} ${this.resolve('relation', path) ? 'is not a plain table' : 'is not created above'}`,
    );
  }

  hasRelation(name: QualifiedName): boolean {
    const key = nameKey(name);
    return (
      this.relations.has(key) ||
      this.indexes.has(key) ||
      this.objectsAt({ space: 'relation', ...name }).some(({ address }) => !address?.on)
    );
  }

  add(member: Member): void {
    const isRelation = member.kind === 'table' || member.kind === 'sequence';
    if ((member.kind !== 'sequence' && this.typeAt(member)) || (isRelation && this.hasRelation(member)))
      throw new Refusal(`the name ${show(member.name)} is taken`);
    this.members.add(member);
    this.register(member);
  }

  remove(member: Member): void {
    if (this.members.delete(member)) this.unregister(member);
  }

  /** Changes only the name: what refers to it must follow. */
  move(member: Member, { schema, name }: QualifiedName): void {
    this.unregister(member);
    this.register(Object.assign(member, { schema, name }));
  }

  addPart(table: TableState, part: PartState): void {
    table.parts.push(part);
    this.countPart(table, part, 1);
  }

  removePart(table: TableState, part: PartState): void {
    if (!table.parts.includes(part)) return;
    table.parts = table.parts.filter((other) => other !== part);
    this.countPart(table, part, -1);
    if (table.clusteredOn === part) table.clusteredOn = undefined;
    if (table.replicaIndex === part) table.replicaIndex = undefined;
  }

  renamePart(table: TableState, part: PartState, name: string): void {
    this.countPart(table, part, -1);
    this.countPart(table, Object.assign(part, { name, isNameDerived: undefined }), 1);
  }

  /** The name that Postgres gives to a new constraint, index or sequence of a table or a domain. */
  chooseName({ schema, name: owner }: QualifiedName, columns: readonly string[], suffix: string): string {
    const isRelation = suffix !== 'check' && suffix !== 'fkey';
    const isConstraint = suffix !== 'idx' && suffix !== 'seq';
    for (let number = 0; ; number++) {
      const name = postgresChoice(
        owner,
        columns.length > 0 ? columns.join('_') : undefined,
        `${suffix}${number || ''}`,
      );
      const isTaken =
        (isRelation && this.hasRelation({ schema, name })) ||
        (isConstraint && this.constraintNames.get(nameKey({ schema, name })));
      if (!isTaken) return name;
    }
  }

  /** The name of a part that its statement may or may not name. */
  nameOf(
    given: string | undefined,
    ...choice: Parameters<Database['chooseName']>
  ): Pick<PartState, 'name' | 'isNameDerived'> {
    if (given !== undefined) return { name: given };
    return { name: this.chooseName(...choice), isNameDerived: this.source === 'schema' || undefined };
  }

  /** Those of this name, and the triggers, rules and policies on it. */
  objectsAt(need: Need): ObjectState[] {
    return [...(this.objectsByNeed.get(needKey(need)) ?? [])];
  }

  /** Without a signature, it finds any function of that name. `TABLE` also matches a view, as in `ALTER TABLE`. */
  objectAt(wanted: Address): ObjectState | undefined {
    const need = needOf(wanted);
    return this.objectsAt(need).find(({ address }) => {
      if (!address || !isSameName(address, wanted) || !address.on !== !wanted.on) return false;
      if ((wanted.on ?? need.space === 'other') && address.kind !== wanted.kind) return false;
      return wanted.signature === undefined || wanted.signature === address.signature;
    });
  }

  addObject(object: ObjectState): void {
    this.objects.add(object);
    this.registerObject(object);
  }

  removeObject(object: ObjectState): void {
    this.objects.delete(object);
    this.unregisterObject(object);
  }

  /** It keeps its place in the order. */
  changeObject(object: ObjectState, changes: Partial<ObjectState>): void {
    this.unregisterObject(object);
    this.registerObject(Object.assign(object, changes));
  }

  private registerObject(object: ObjectState): void {
    if (object.action !== 'create' || !object.address) return;
    const key = needKey(needOf(object.address));
    if (!this.objectsByNeed.get(key)?.add(object)) this.objectsByNeed.set(key, new Set([object]));
  }

  private unregisterObject(object: ObjectState): void {
    if (object.address) this.objectsByNeed.get(needKey(needOf(object.address)))?.delete(object);
  }

  private register(member: Member): void {
    if (member.kind === 'table' || member.kind === 'sequence') this.relations.set(nameKey(member), member);
    else this.types.set(nameKey(member), member);
    if (member.kind === 'table') for (const part of member.parts) this.countPart(member, part, 1);
  }

  private unregister(member: Member): void {
    (member.kind === 'table' || member.kind === 'sequence' ? this.relations : this.types).delete(nameKey(member));
    if (member.kind === 'table') for (const part of member.parts) this.countPart(member, part, -1);
  }

  private countPart(table: TableState, part: PartState, change: 1 | -1): void {
    const key = nameKey({ schema: table.schema, name: part.name });
    if (part.kind !== 'index') this.constraintNames.set(key, (this.constraintNames.get(key) ?? 0) + change);
    if (isIndex(part) && change > 0) this.indexes.set(key, { table, index: part });
    else if (isIndex(part)) this.indexes.delete(key);
  }
}

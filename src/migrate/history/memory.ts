import type { Catalog, SqlObject, Table } from '../../catalog/model';
import { qualifiedName } from '../../catalog/lower/context';
import type { Database } from '../../import/replay/database-state';
import { columnNamed, type TableState, type TypeState } from '../../import/replay/state';
import type { Schema } from '../../schema/model';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { makesObject } from '../changes/objects';
import { namedParts } from '../existing/names';
import { byName, indexBy } from '../pairs';
import type { Container, Label, Note, TypeNote } from './notes';
import { RowMemory } from './rows';

export interface Naming {
  readonly name: string;
  readonly was?: string | undefined;
}

/**
 * What the notes so far have said. A label is tied to the thing itself, so it follows a rename that comes from another
 * branch or was written by hand.
 */
export class Memory {
  /** The names of constraints, indexes and sequences that CTS has derived. Any other name stays as it is. */
  readonly derived = new Set<string>();
  /** The statements of `holds` notes. */
  readonly statements = new Set<string>();
  readonly owned = { namespaces: new Set<string>(), extensions: new Set<string>(), parts: new Set<string>() };
  readonly rows: RowMemory;
  private readonly labels = new Map<object | undefined, Label>();
  private readonly values = new Map<object | undefined, Map<string, Label>>();
  private readonly external = new Set<object | undefined>();

  constructor(private readonly database: Database) {
    this.rows = new RowMemory(database);
  }

  /** Once its file is followed. A note on what a person has edited away has no effect. */
  take(note: Note): void {
    if (note.kind === 'holds') this.statements.add(note.value);
    else if (note.kind === 'rows') this.rows.take(note.value);
    else if (note.kind === 'ends') this.statements.delete(note.value);
    else if (note.kind === 'table' || note.kind === 'enum') this.label(note.value);
    else if (note.kind === 'owns')
      for (const kind of ['namespaces', 'extensions'] as const)
        for (const name of note.value[kind]) this.owned[kind].add(name);
  }

  private label({ cts, members = {}, external, derived = [], adopted = [], ...name }: TypeNote): void {
    for (const each of derived) this.derived.add(each);
    for (const each of [...derived, ...adopted]) this.owned.parts.add(each);
    const type = this.find(name);
    if (!type) return;
    if (cts !== undefined) this.labels.set(type, cts);
    if (external !== undefined) this.external[external ? 'add' : 'delete'](type);
    if (type.kind !== 'table')
      return void this.values.set(type, new Map([...(this.values.get(type) ?? []), ...Object.entries(members)]));
    for (const [member, label] of Object.entries(members)) {
      const column = columnNamed(type, member);
      if (column) this.labels.set(column, label);
    }
  }

  private find({ schema, name }: QualifiedName): TableState | TypeState | undefined {
    const found = this.database.find([schema, name]);
    return found?.kind === 'sequence' ? undefined : found;
  }

  /** Of a table or an enum. CTS's names are flat, so one that no note gives includes its namespace. */
  namingOf(type: QualifiedName): Naming {
    return toNaming(
      this.labels.get(this.find(type)) ?? (type.schema === PUBLIC ? type.name : `${type.schema}.${type.name}`),
    );
  }

  namingOfMember(owner: QualifiedName, member: string): Naming {
    const type = this.find(owner);
    const label =
      type?.kind === 'table' ? this.labels.get(columnNamed(type, member)) : this.values.get(type)?.get(member);
    return toNaming(label ?? member);
  }

  isExternal(table: QualifiedName): boolean {
    return this.external.has(this.find(table));
  }

  /** The notes that bring this up to date with a schema and its catalog, after the statements that lead there. */
  notesFor(schema: Schema, catalog: Catalog, baseline: Catalog | undefined): Note[] {
    const declared = indexBy(schema.tables, (table) => nameKey(qualifiedName(table)));
    const made = indexBy(catalog.tables, nameKey);
    const real = indexBy(baseline?.tables ?? [], nameKey);
    const enums = schema.enums.map((type) => {
      const hints = new Map(type.renamedValues?.map(({ value, was }) => [value, was]));
      const values = type.values.map((name) => ({ name, sqlName: name, was: hints.get(name) }));
      return this.differences(qualifiedName(type), type, values);
    });
    const tables = this.database.tables().map((state): TypeNote => {
      const [table, own] = [declared.get(nameKey(state)), made.get(nameKey(state))];
      const external = own ? false : (table?.external ?? this.isExternal(state));
      const derived = derivedIn(own).filter((name) => !this.derived.has(name));
      const adopted = derivedIn(real.get(nameKey(state))).filter(
        (name) => !this.owned.parts.has(name) && !derived.includes(name),
      );
      return {
        ...this.differences(state, table, table?.fields ?? []),
        external: external === this.isExternal(state) ? undefined : external,
        derived: derived.length > 0 ? derived : undefined,
        adopted: adopted.length > 0 ? adopted : undefined,
      };
    });
    const isTelling = ({ cts, members, external, derived, adopted }: TypeNote): boolean =>
      (cts ?? members ?? external ?? derived ?? adopted) !== undefined;
    const wanted = new Set(catalog.objects.filter((object) => !this.isFollowed(object)).map(({ sql }) => sql));
    const gained = (kind: Container): string[] =>
      catalog[kind].map(byName).filter((name) => !this.owned[kind].has(name));
    const owns = { namespaces: gained('namespaces'), extensions: gained('extensions') };
    return [
      ...(owns.namespaces.length + owns.extensions.length > 0 ? [{ kind: 'owns', value: owns } as const] : []),
      ...enums.filter(isTelling).map((value) => ({ kind: 'enum', value }) as const),
      ...tables.filter(isTelling).map((value) => ({ kind: 'table', value }) as const),
      ...this.rows.notesFor(catalog).map((value) => ({ kind: 'rows', value }) as const),
      ...[...this.statements].filter((sql) => !wanted.has(sql)).map((value) => ({ kind: 'ends', value }) as const),
      ...[...wanted].filter((sql) => !this.statements.has(sql)).map((value) => ({ kind: 'holds', value }) as const),
    ];
  }

  private isFollowed(object: SqlObject): boolean {
    return makesObject(object) && object.address !== undefined && this.database.objectAt(object.address) !== undefined;
  }

  private differences(
    { schema, name }: QualifiedName,
    naming: Naming | undefined,
    members: readonly (Naming & { readonly sqlName: string })[],
  ): TypeNote {
    const type = this.find({ schema, name });
    const changed = members
      .filter(({ sqlName }) => type?.kind !== 'table' || columnNamed(type, sqlName))
      .filter((member) => !isSame(member, this.namingOfMember({ schema, name }, member.sqlName)));
    return {
      schema,
      name,
      cts: naming && !isSame(naming, this.namingOf({ schema, name })) ? toLabel(naming) : undefined,
      members:
        changed.length > 0 ? Object.fromEntries(changed.map((each) => [each.sqlName, toLabel(each)])) : undefined,
    };
  }
}

/** The names of the parts that the schema does not name. */
const derivedIn = (table: Table | undefined): string[] =>
  (table ? namedParts(table) : []).filter(({ isNameDerived }) => isNameDerived).map(byName);

const toNaming = (label: Label): Naming => (typeof label === 'string' ? { name: label } : label);
const toLabel = ({ name, was }: Naming): Label => (was === undefined ? name : { name, was });
const isSame = (a: Naming, b: Naming): boolean => a.name === b.name && a.was === b.was;

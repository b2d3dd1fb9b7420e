import type { Attribute, Catalog, CompositeType, Domain, EnumType } from '../../catalog/model';
import { isSameSqlType, readSqlType } from '../../schema/types/sql-type';
import { isSameName, nameKey, type QualifiedName } from '../../sql/names';
import { needKey } from '../../sql/needs';
import { inDependencyOrder } from '../../sql/order';
import { nameOfType, type Types, type UserType } from '../convert/column-type';
import { byName, mapBoth, sortAlike, type Both, type Sorted } from '../pairs';
import { byNames, type Spelling } from '../spelling';
import { findEnumChanges } from './enums';
import { useOfName } from './expressions';
import type { Match } from './match';
import type { CompositeChange, EnumChange, TypeChange } from './model';

export const relationKey = ({ schema, name }: QualifiedName): string => needKey({ space: 'relation', schema, name });

/** What a type holds values of. */
export function membersOf(type: UserType): readonly Pick<Attribute, 'type' | 'collation'>[] {
  return 'attributes' in type ? type.attributes : 'checks' in type ? [type] : [];
}

/** The keys of the type and the collation of a column, an attribute or a domain. */
export function usesOfType({ type, collation }: Pick<Attribute, 'type' | 'collation'>): string[] {
  const name = nameOfType(type);
  return [...(name ? [relationKey(name)] : []), ...useOfName(collation)];
}

export function isSameCollation(pair: Both<Pick<Attribute, 'collation'>>): boolean {
  const { old, new: collation } = mapBoth(pair, (each) => byNames(each.collation).replace(/^ default$/, ''));
  return old === collation;
}

/** Decides which enums, domains and composite types stay, and which are rebuilt. */
export class TypeChanges {
  readonly enums: Sorted<EnumType, EnumChange>;
  readonly domains: Sorted<Domain, TypeChange<Domain>>;
  readonly composites: Sorted<CompositeType, CompositeChange>;
  /** The old types that SQL can no longer rely on: they are dropped, rebuilt or renamed, or their values are. */
  readonly invalidated: readonly UserType[];
  private readonly byOld = new Map<UserType | undefined, TypeChange>();
  /** The old types that columns hold, and those of them that are inside an array or a composite value there. */
  private readonly stored = new Set<UserType>();
  private readonly nested = new Set<UserType>();

  constructor(
    catalogs: Both<Catalog>,
    readonly types: Both<Types>,
    match: Match,
    private readonly spell: Spelling,
  ) {
    const enums = findEnumChanges(catalogs.new, match, types);
    this.enums = { ...match.enums.sort(mapBoth(catalogs, (catalog) => catalog.enums)), kept: enums };
    for (const change of enums) this.byOld.set(change.old, change);

    const domains = sortAlike(
      mapBoth(catalogs, (catalog) => catalog.domains),
      nameKey,
    );
    const composites = sortAlike(
      mapBoth(catalogs, (catalog) => catalog.composites),
      nameKey,
    );
    const pairs = new Map<UserType, Both<UserType>>(
      [...domains.kept, ...composites.kept].map((pair) => [pair.old, pair]),
    );
    if (pairs.size > 0)
      for (const { type } of catalogs.old.tables.flatMap(({ columns }) => columns)) this.noteStored(type, false);
    const needs = (type: UserType): UserType[] => membersOf(type).flatMap((each) => types.old.named(each.type) ?? []);
    for (const type of inDependencyOrder(pairs.keys(), { needs })) {
      const pair = pairs.get(type);
      if (!pair) continue;
      const rebuilt =
        'checks' in type
          ? !this.canAlterDomain(pair as Both<Domain>)
          : !this.canAlterComposite(pair as Both<CompositeType>);
      this.byOld.set(type, { ...pair, rebuilt });
    }
    const isRebuilt = (type: UserType): boolean => this.byOld.get(type)?.rebuilt === true;
    this.domains = { ...domains, kept: domains.kept.map((pair) => ({ ...pair, rebuilt: isRebuilt(pair.old) })) };
    this.composites = {
      ...composites,
      kept: composites.kept.map((pair) => ({
        ...pair,
        rebuilt: isRebuilt(pair.old),
        attributes: attributesOf(pair),
        isStored: this.stored.has(pair.old),
      })),
    };
    const changed = [...this.byOld.values()].filter((change) => change.rebuilt || !isSameName(change.old, change.new));
    this.invalidated = [
      ...[this.enums, domains, composites].flatMap(({ dropped }): readonly UserType[] => dropped),
      ...[...changed, ...enums.filter(({ renamed }) => renamed.size > 0)].map(({ old }) => old),
    ];
  }

  changeOf(type: EnumType | undefined): EnumChange | undefined;
  changeOf(type: UserType | undefined): TypeChange | undefined;
  changeOf(type: UserType | undefined): TypeChange | undefined {
    return this.byOld.get(type);
  }

  /** Whether a value of the old type is one of the new type, once types are renamed. */
  keeps(texts: Both<string>): boolean {
    const [from, to] = [this.types.old.named(texts.old), this.types.new.named(texts.new)];
    if (!from && !to) return texts.old === texts.new || isSameSqlType(readSqlType(texts.old), readSqlType(texts.new));
    const change = this.byOld.get(from);
    if (!change || change.new !== to) return false;
    return !change.rebuilt && readSqlType(texts.old).array === readSqlType(texts.new).array;
  }

  private noteStored(text: string, isInside: boolean): void {
    const type = this.types.old.named(text);
    const isNested = isInside || readSqlType(text).array;
    if (!type || (isNested ? this.nested : this.stored).has(type)) return;
    this.stored.add(type);
    if (isNested) this.nested.add(type);
    for (const member of membersOf(type)) this.noteStored(member.type, isNested || 'attributes' in type);
  }

  private keepsMember(pair: Both<Pick<Attribute, 'type' | 'collation'>>): boolean {
    return this.keeps(mapBoth(pair, ({ type }) => type)) && isSameCollation(pair);
  }

  /** Postgres cannot check a new rule on values inside an array or a composite value. */
  private canAlterDomain(pair: Both<Domain>): boolean {
    if (!this.keepsMember(pair)) return false;
    if (!this.nested.has(pair.old)) return true;
    const { added } = sortAlike(
      mapBoth(pair, ({ checks }) => checks),
      (part, side) => this.spell({ kind: 'expression', sql: part.expression, side, part }),
    );
    return added.length === 0 && (pair.old.notNull || !pair.new.notNull);
  }

  /** Attributes can be dropped, and added at the end. */
  private canAlterComposite(pair: Both<CompositeType>): boolean {
    const { kept, dropped } = attributesOf(pair);
    const staying = pair.old.attributes.filter((attribute) => !dropped.includes(attribute));
    return kept.every(
      (each, index) => each.old === staying[index] && each.new === pair.new.attributes[index] && this.keepsMember(each),
    );
  }
}

export function attributesOf(pair: Both<CompositeType>): Sorted<Attribute> {
  return sortAlike(
    mapBoth(pair, ({ attributes }) => attributes),
    byName,
  );
}

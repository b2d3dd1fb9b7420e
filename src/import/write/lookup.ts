import type { Catalog, Column, Domain, EnumType, Table } from '../../catalog/model';
import type { FieldType } from '../../schema/model';
import { readSqlType, spellSqlType } from '../../schema/types/sql-type';
import type { Shape } from '../../schema/types/traits';
import { namesIn } from '../../sql/lexer';
import { nameKey, type QualifiedName } from '../../sql/names';
import { typeName } from '../replay/text/types';
import { TEXT_FUNCTIONS, tidyExpression } from './tidy';

const byName = <Part extends QualifiedName>(parts: readonly Part[]): Map<string, Part> =>
  new Map(parts.map((part) => [nameKey(part), part]));

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Finds the parts of a catalog by the names that other parts give. */
export class Lookup {
  private readonly tables: ReadonlyMap<string, Table>;
  private readonly enums: ReadonlyMap<string, EnumType>;
  private readonly domains: ReadonlyMap<string, Domain>;
  /** Those of Postgres's functions that the catalog has too. A cast then decides which one is called. */
  private readonly overloaded: readonly string[];
  private readonly shapes = new Map<string, Shape>();
  private readonly tidied = new Map<Table | Domain, Map<string, string>>();

  constructor(readonly catalog: Catalog) {
    this.tables = byName(catalog.tables);
    this.enums = byName(catalog.enums);
    this.domains = byName(catalog.domains);
    this.overloaded = catalog.objects
      .flatMap(({ address }) => (address?.kind === 'FUNCTION' ? address.name : []))
      .filter((name) => TEXT_FUNCTIONS.test(name));
  }

  table(name: QualifiedName): Table | undefined {
    return this.tables.get(nameKey(name));
  }

  enumOf(type: string): EnumType | undefined {
    return this.enums.get(nameKey(typeName(type)));
  }

  /** The domains that a type goes through, from the outermost. */
  domainsOf(type: string): Domain[] {
    const domains: Domain[] = [];
    const next = (text: string): Domain | undefined => this.domains.get(nameKey(typeName(text)));
    for (let domain = next(type); domain && !domains.includes(domain); domain = next(domain.type)) domains.push(domain);
    return domains;
  }

  parentsOf({ partitionOf, inherits = [] }: Table): Table[] {
    return (partitionOf ? [partitionOf.parent] : inherits).flatMap((name) => this.table(name) ?? []);
  }

  /** With those that it inherits, in their order. */
  columnsOf(table: Table): readonly Column[] {
    const inherited = this.parentsOf(table).flatMap((parent) => this.columnsOf(parent));
    return inherited.length === 0
      ? table.columns
      : [...new Map([...inherited, ...table.columns].map((column) => [column.name, column])).values()];
  }

  /** The type whose values a column holds, under all domains. The items of an inner array are text to CTS. */
  shapeOf(text: string): Shape {
    let shape = this.shapes.get(text);
    if (!shape) {
      const base = this.domainsOf(text).reduce(
        (type, domain) => (type === text || !readSqlType(type).array ? domain.type : type),
        text,
      );
      const name = spellSqlType(base === text ? { ...readSqlType(text), array: false } : readSqlType(base));
      const type: FieldType = { kind: 'native', name };
      this.shapes.set(text, (shape = { type, array: readSqlType(text).array }));
    }
    return shape;
  }

  /** An expression on a table's columns or a domain's value, without what Postgres adds when it prints one. */
  tidy(sql: string, owner: Table | Domain): string {
    if (this.overloaded.some((name) => namesIn(sql).includes(name))) return sql;
    const known = this.tidied.get(owner) ?? new Map<string, string>();
    this.tidied.set(owner, known);
    let tidy = known.get(sql);
    if (tidy === undefined) {
      tidy = tidyExpression(sql, (name) => {
        const type = 'type' in owner ? owner.type : this.columnsOf(owner).find((column) => column.name === name)?.type;
        return type === undefined || this.domainsOf(type).length > 0 ? undefined : readSqlType(type);
      });
      known.set(sql, tidy);
    }
    return tidy;
  }
}

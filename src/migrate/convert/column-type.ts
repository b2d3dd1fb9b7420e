import type { Catalog, CompositeType, Domain, EnumType } from '../../catalog/model';
import type { FieldType } from '../../schema/model';
import { ctsTypeOf, isBuiltIn, readSqlType, spellSqlType, type SqlType } from '../../schema/types/sql-type';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { indexBy } from '../pairs';

export type UserType = EnumType | Domain | CompositeType;

/** The type of one value, or of an array's items, below any domains. */
export interface ItemType {
  /** What it behaves as. */
  readonly kind: FieldType['kind'] | 'composite';
  /** Its name in Postgres's catalog, if it is built in. */
  readonly builtIn: string | undefined;
  readonly sql: SqlType;
  /** For a cast. */
  readonly spelling: string;
}

export interface ColumnType {
  readonly item: ItemType;
  readonly array: boolean;
  readonly enum: EnumType | undefined;
  readonly composite: CompositeType | undefined;
  /** From the outermost. */
  readonly domains: readonly Domain[];
}

export function itemTypeOf(text: string): ItemType {
  const sql = { ...readSqlType(text), array: false };
  const builtIn = isBuiltIn(sql) ? sql.name : undefined;
  const kind = ctsTypeOf(sql)?.kind ?? 'native';
  const spelling = spellSqlType(sql);
  const isOwn = builtIn && kind !== 'native';
  return { kind, builtIn, sql, spelling: isOwn ? spelling.toUpperCase().replace(',', ', ') : spelling };
}

/** Nothing for one of Postgres's own. */
export function nameOfType(text: string): QualifiedName | undefined {
  const type = readSqlType(text);
  return isBuiltIn(type) ? undefined : { schema: type.schema ?? PUBLIC, name: type.name };
}

/** Reads the types of one catalog's columns. */
export class Types {
  private readonly byName: ReadonlyMap<string, UserType>;
  private readonly resolved = new Map<string, ColumnType>();

  constructor({ enums, domains, composites }: Catalog) {
    this.byName = indexBy<UserType>([...enums, ...domains, ...composites], nameKey);
  }

  named(text: string): UserType | undefined {
    const name = this.byName.size > 0 ? nameOfType(text) : undefined;
    return name && this.byName.get(nameKey(name));
  }

  resolve(text: string): ColumnType {
    const type = this.resolved.get(text) ?? this.read(text);
    this.resolved.set(text, type);
    return type;
  }

  private read(outermost: string): ColumnType {
    const domains: Domain[] = [];
    let text = outermost;
    let { array } = readSqlType(text);
    let own = this.named(text);
    for (; own && 'checks' in own && !domains.includes(own); own = this.named(text)) {
      domains.push(own);
      text = own.type;
      array ||= readSqlType(text).array;
    }
    const enumeration = own && 'values' in own ? own : undefined;
    const composite = own && 'attributes' in own ? own : undefined;
    const plain = itemTypeOf(text);
    const spelling = text.replace(/(\s*\[\s*\d*\s*\])+$|\s+array(\s*\[.*)?$/i, '');
    const item: ItemType = own ? { ...plain, kind: composite ? 'composite' : 'enum', spelling } : plain;
    return { item, array, enum: enumeration, composite, domains };
  }
}

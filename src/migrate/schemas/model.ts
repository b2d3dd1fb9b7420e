import type { Enum, Field, Schema, Table } from '../../schema/model';
import type { Both, Pairs } from '../pairs';
import type { Lookup } from './lookup';

/** Which part of the old schema is which part of the new one. */
export interface SchemaMatch {
  readonly schemas: Both<Schema>;
  readonly lookups: Both<Lookup>;
  readonly enums: Pairs<Enum>;
  readonly tables: Pairs<Table>;
  readonly fields: Pairs<Field>;
  /** For each old enum that stays, what each value that stays is called now. */
  readonly values: ReadonlyMap<Enum, ReadonlyMap<string, string>>;
}

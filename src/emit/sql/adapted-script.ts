import type { Dialect } from '../../catalog/dialect';
import type { Schema } from '../../schema/model';
import { adapt, type Abilities } from './adapt';
import { emitSql } from './script';

/** The script for a database that lacks some of what a schema can say. */
export function emitAdapted(whole: Schema, abilities: Abilities, dialectOf: (schema: Schema) => Dialect): string {
  const { schema } = adapt(whole, abilities);
  return emitSql(schema, dialectOf(schema));
}

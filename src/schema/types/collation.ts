import type { FieldType } from '../model';
import { isBuiltIn, readSqlType } from './sql-type';
import { shapeOf } from './traits';

/** Of a type that is not Postgres's own, only the database can tell. */
export function isCollatable(written: FieldType): boolean {
  const { type } = shapeOf({ type: written, array: false });
  if (type.kind !== 'native') return type.kind === 'text';
  const sqlType = readSqlType(type.name);
  return sqlType.name === 'name' || !isBuiltIn(sqlType);
}

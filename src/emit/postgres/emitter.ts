import { withEncoding } from '../../catalog/ddl/objects';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { emitSql } from '../sql/script';
import type { Emitter } from '../target';
import { checkPostgres } from './check';

export const POSTGRES_EMITTER: Emitter = {
  check: checkPostgres,
  emit: (schema) => withEncoding(emitSql(schema, POSTGRES)),
};

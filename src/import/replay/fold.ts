import { nextValue, sequenceName } from '../../catalog/ddl/sequences';
import type { Catalog, SqlObject, Table } from '../../catalog/model';
import { allOf, as } from '../../sql/nodes';
import { inDependencyOrder } from '../../sql/order';
import { Providers } from '../../sql/providers';
import { Database } from './database-state';
import { toCatalog } from './normal-form';
import { newSequence } from './sequences';
import { Refusal } from './state';
import { applyDefinition } from './statements';
import { appendColumn } from './tables/columns';
import { newTable } from './tables/create';
import { parseStatement, type Parsed } from './text/tokens';

/**
 * The normal form of what `lower` gives: its SQL lines, in whatever order, are applied to its tables. A statement that
 * cannot be applied, as one on an external table, stays in `objects`. With SQL lines, Postgres's parser must be loaded.
 */
export function foldSqlLines(catalog: Catalog): Catalog {
  if (catalog.objects.every(({ origin }) => !origin || !('statement' in origin))) return catalog;
  const database = new Database('schema');
  for (const namespace of catalog.namespaces) database.namespaces.set(namespace.name, { ...namespace });
  for (const extension of catalog.extensions) database.extensions.set(extension.name, { ...extension });
  for (const type of catalog.enums) database.add({ ...type, kind: 'enum' });
  for (const table of catalog.tables) loadTable(database, table);
  const lines = inDependencyOrder(catalog.objects, new Providers(catalog.objects)).map((object) => {
    const parsed = parseStatement(object.sql);
    return { object, parsed, stage: parsed ? stageOf(object, parsed) : 0 };
  });
  for (const { object, parsed } of lines.sort((a, b) => a.stage - b.stage)) {
    database.origin = object.origin;
    try {
      if (!parsed) throw new Refusal();
      applyDefinition(parsed, database);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      database.addObject({ ...object, kind: 'object', followUps: new Map() });
    }
  }
  return toCatalog(database);
}

/** `needs` lists no columns, indexes or constraints, so a statement that may use one waits for all that may create one. */
function stageOf({ action, address }: SqlObject, { node }: Parsed): number {
  const commands = allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds);
  const has = (pattern: RegExp): boolean => commands.some(({ subtype = '' }) => pattern.test(subtype));
  if (action === 'create' && /^(SCHEMA|EXTENSION|TYPE|DOMAIN|TABLE)$/.test(address?.kind ?? '')) return 0;
  if (has(/AddColumn/)) return 1;
  if (action === 'create' || has(/AddConstraint|AddIdentity/))
    return commands.some(({ def }) => as('Constraint', def)?.indexname) ? 3 : 2;
  if (has(/AttachPartition|AddInherit/)) return address?.kind === 'INDEX' ? 5 : 4;
  return 'CommentStmt' in node ? 7 : 6;
}

function loadTable(database: Database, table: Table): void {
  const { comment, partitionBy, rows } = table;
  const state = Object.assign(newTable(table, table.origin), { comment, partitionBy, rows });
  database.add(state);
  for (const declared of table.columns) {
    const column = appendColumn(state, declared);
    const given = declared.sequence;
    if (!given) continue;
    const sequence = newSequence({ ...given, ...sequenceName(given, table) }, column.type, given);
    sequence.owner = { table: state, column };
    database.add(sequence);
    if (given.identity) column.identity = { generated: given.identity, sequence };
    else column.default = nextValue(sequence);
  }
  for (const part of [...table.constraints, ...table.indexes]) database.addPart(state, { ...part });
}

import type { Node } from 'libpg-query';
import { as, pathOf, relationPath } from '../../sql/nodes';
import { loadSqlParser, parseSql } from '../../sql/parser';
import type { Connection } from '../connection';

/** What a statement that runs outside a transaction may leave behind when it is stopped. */
export interface Leftovers {
  /** Whether the database looks as it does after the statement. */
  isDone(): Promise<boolean>;
  /** Removes or finishes what it left half done. */
  cleanUp(): Promise<void>;
}

const NONE: Leftovers = { isDone: () => Promise.resolve(false), cleanUp: () => Promise.resolve() };

/** For `to_regclass`, which takes no `U&` escapes. */
const spell = (path: readonly string[]): string => path.map((name) => `"${name.replaceAll('"', '""')}"`).join('.');

export async function leftoversOf(connection: Connection, sql: string): Promise<Leftovers> {
  await loadSqlParser();
  const parsed = parseSql(sql);
  const node = 'nodes' in parsed ? parsed.nodes[0] : undefined;
  return ofBuild(connection, node) ?? ofDrop(connection, node) ?? ofDetach(connection, node) ?? NONE;
}

/** A build that fails leaves an invalid index. That slows writes, and a unique one even refuses them. */
function ofBuild(connection: Connection, node: Node | undefined): Leftovers | undefined {
  const { idxname, relation } = as('IndexStmt', node) ?? {};
  if (idxname === undefined) return undefined;
  const find = async (isValid: boolean): Promise<string | null | undefined> => {
    const [row] = await connection.query(
      `SELECT indexrelid::regclass AS name FROM pg_catalog.pg_index JOIN pg_catalog.pg_class c ON c.oid = indexrelid
      WHERE indrelid = pg_catalog.to_regclass($1) AND relname = $2 AND indisvalid = $3`,
      [spell(relationPath(relation)), idxname, String(isValid)],
    );
    return row?.['name'];
  };
  return {
    isDone: async () => (await find(true)) !== undefined,
    async cleanUp() {
      const name = await find(false);
      if (name) await connection.query(`DROP INDEX CONCURRENTLY ${name}`);
    },
  };
}

function ofDrop(connection: Connection, node: Node | undefined): Leftovers | undefined {
  const { concurrent, objects = [] } = as('DropStmt', node) ?? {};
  if (!concurrent) return undefined;
  const query = 'SELECT 1 WHERE pg_catalog.to_regclass($1) IS NULL';
  return { ...NONE, isDone: async () => (await connection.query(query, [spell(pathOf(objects[0]))])).length > 0 };
}

function ofDetach(connection: Connection, node: Node | undefined): Leftovers | undefined {
  const { relation, cmds = [] } = as('AlterTableStmt', node) ?? {};
  const partition = as('PartitionCmd', as('AlterTableCmd', cmds[0])?.def)?.name;
  if (!partition) return undefined;
  const [parent, child] = [spell(relationPath(relation)), spell(relationPath(partition))];
  const isPending = async (): Promise<string | null | undefined> => {
    const query = 'SELECT inhdetachpending FROM pg_catalog.pg_inherits WHERE inhrelid = pg_catalog.to_regclass($1)';
    return (await connection.query(query, [child]))[0]?.['inhdetachpending'];
  };
  return {
    isDone: async () => (await isPending()) === undefined,
    async cleanUp() {
      if ((await isPending()) === 't')
        await connection.query(`ALTER TABLE ${parent} DETACH PARTITION ${child} FINALIZE`);
    },
  };
}

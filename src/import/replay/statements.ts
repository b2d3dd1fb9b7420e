import type { AlterExtensionStmt, ClusterStmt, CreateExtensionStmt, CreateSchemaStmt, Node } from 'libpg-query';
import { extensionOf, isCatalogType } from '../../schema/types/table';
import { definitionOf } from '../../sql/definitions';
import { PUBLIC } from '../../sql/names';
import { allOf, as, optionText, relationPath, type NodeKind, type NodeOf } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { show } from '../../syntax/problem';
import { comment } from './comments';
import { TEMPORARY, type Database } from './database-state';
import { drop } from './drop';
import { alterFunction, alterOther, alterPolicy, alterStatistics } from './objects/alter';
import { createObject } from './objects/create';
import { rename, setSchema } from './rename';
import { alterSequence, createSequence } from './sequences';
import { Refusal } from './state';
import { alterTable, indexNamed } from './tables/alter';
import { createTable } from './tables/create';
import { createIndex } from './tables/indexes';
import { referencesIn } from './text/references';
import { edited, indexOf, lineOf, parseStatement, type Parsed } from './text/tokens';
import { alterDomain, alterEnum, createComposite, createDomain, createEnum } from './types';

type Reader<Content> = (node: Content, database: Database, statement: Statement) => void;

/** Any other statement that `definitionOf` knows makes or alters an object. */
const READERS: { readonly [Kind in NodeKind]?: Reader<NodeOf<Kind>> } = {
  AlterDomainStmt: alterDomain,
  AlterEnumStmt: alterEnum,
  AlterExtensionStmt: updateExtension,
  AlterFunctionStmt: alterFunction,
  AlterObjectSchemaStmt: setSchema,
  AlterPolicyStmt: alterPolicy,
  AlterSeqStmt: alterSequence,
  AlterStatsStmt: alterStatistics,
  AlterTableStmt: alterTable,
  ClusterStmt: cluster,
  CommentStmt: comment,
  CompositeTypeStmt: createComposite,
  CreateDomainStmt: createDomain,
  CreateEnumStmt: createEnum,
  CreateExtensionStmt: createExtension,
  CreateSchemaStmt: createNamespace,
  CreateSeqStmt: createSequence,
  CreateStmt: createTable,
  DropStmt: drop,
  IndexStmt: createIndex,
  RenameStmt: rename,
};

/** Does to the database what a statement of DDL would do. Throws a `Refusal` if it cannot. */
export function applyDefinition(written: Parsed, database: Database): void {
  const { node, statement } = qualified(written, database);
  const [[kind, content] = []] = Object.entries(node) as [NodeKind, unknown][];
  const reader = kind && (READERS[kind] as Reader<unknown> | undefined);
  if (reader) return reader(content, database, statement);
  if (kind?.startsWith('Alter') && kind !== 'AlterOwnerStmt') return alterOther(node, database, statement);
  if (!definitionOf(node))
    throw new Refusal(
      kind === 'CreateTableAsStmt' ? 'its columns are known only when it runs' : 'a schema cannot hold it',
    );
  createObject(database, { node, statement });
}

/** Adds the namespace to each name that is found only through the search path, which the result does not keep. */
function qualified(parsed: Parsed, database: Database): Parsed {
  const { searchPath, extensions } = database;
  if (searchPath.every((schema) => schema === PUBLIC) || 'CreateSchemaStmt' in parsed.node) return parsed;
  const own = definitionOf(parsed.node);
  const references = referencesIn(parsed);
  const edits = references.flatMap(({ space, path, isType, redirect }) => {
    const [name = ''] = path;
    const isOwn =
      own?.action === 'create' && !own.address?.on && own.address?.name === name && space === 'relation' && !isType;
    if (path.length > 1 || isOwn || (isType && isCatalogType(name))) return [];
    const extension = isType ? extensions.get(extensionOf(name) ?? '') : undefined;
    const schema = database.resolve(space, path)?.schema ?? extension?.schema ?? PUBLIC;
    return schema === PUBLIC || schema === TEMPORARY ? [] : redirect({ schema, name }).slice(0, 1);
  });
  return (edits.length > 0 ? parseStatement(edited(parsed.statement, edits)) : undefined) ?? parsed;
}

function createNamespace(
  { schemaname, authrole, schemaElts = [] }: CreateSchemaStmt,
  database: Database,
  statement: Statement,
): void {
  const name = schemaname ?? authrole?.rolename ?? PUBLIC;
  if (name !== PUBLIC && !database.namespaces.has(name))
    database.namespaces.set(name, { name, origin: database.origin });
  const { searchPath } = database;
  database.searchPath = [name, ...searchPath];
  try {
    // Each element starts with CREATE, except a GRANT, which is left out.
    let start = indexOf(statement, 'create', 1);
    for (let left = schemaElts.filter((element: Node) => !as('GrantStmt', element)).length; left > 0; left--) {
      const end = indexOf(statement, 'create', start + 1);
      const parsed = parseStatement(lineOf(statement, [start, Math.min(end, indexOf(statement, 'grant', start))]));
      if (parsed) applyDefinition(parsed, database);
      start = end;
    }
  } finally {
    database.searchPath = searchPath;
  }
}

function createExtension({ extname: name = '', options }: CreateExtensionStmt, database: Database): void {
  if (name === 'plpgsql' || (database.source !== 'schema' && database.extensions.has(name))) return;
  const given = new Map(allOf('DefElem', options).map((option) => [option.defname, optionText(option)]));
  database.extensions.set(name, {
    schema: given.get('schema') ?? database.place([name]).schema,
    name,
    version: given.get('new_version'),
    cascade: given.has('cascade') || undefined,
    origin: database.origin,
  });
}

function updateExtension({ extname = '', options }: AlterExtensionStmt, database: Database): void {
  const extension = database.extensions.get(extname);
  if (!extension) throw new Refusal(`${show(extname)} is not created above`);
  const option = allOf('DefElem', options).find(({ defname }) => defname === 'new_version');
  extension.version = option && optionText(option);
}

function cluster({ relation, indexname }: ClusterStmt, database: Database): void {
  const table = relation && database.findTable(relationPath(relation));
  if (table && indexname !== undefined) table.clusteredOn = indexNamed(table, indexname);
}

import type { CreateSchemaStmt, Node } from 'libpg-query';
import type { NodeKind, NodeOf } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { alterTable } from './alter-table';
import { createIndex } from './constraints';
import { createTable } from './create-table';
import { drop, truncate } from './drop';
import { insert } from './insert';
import {
  comment,
  createExtension,
  notePrivileges,
  select,
  setVariable,
  skipStatement,
  transaction,
} from './other-statements';
import { rename, setSchema } from './rename';
import { alterSequence, createSequence } from './sequences';
import type { Session } from './session';
import { alterDomain, alterEnum, createDomain, createEnum } from './types';

type Reader<Content> = (node: Content, session: Session, statement: Statement) => void;

const READERS: { readonly [Kind in NodeKind]?: Reader<NodeOf<Kind>> } = {
  AlterDomainStmt: alterDomain,
  AlterEnumStmt: alterEnum,
  AlterObjectSchemaStmt: setSchema,
  AlterSeqStmt: alterSequence,
  AlterTableStmt: alterTable,
  CommentStmt: comment,
  CreateDomainStmt: createDomain,
  CreateEnumStmt: createEnum,
  CreateExtensionStmt: createExtension,
  CreateSchemaStmt: createSchema,
  CreateSeqStmt: createSequence,
  CreateStmt: createTable,
  DropStmt: drop,
  IndexStmt: createIndex,
  InsertStmt: insert,
  RenameStmt: rename,
  SelectStmt: select,
  TransactionStmt: transaction,
  TruncateStmt: truncate,
  VariableSetStmt: setVariable,
};

const PRIVILEGES: readonly NodeKind[] = [
  'AlterDefaultPrivilegesStmt',
  'AlterOwnerStmt',
  'AlterRoleStmt',
  'CreateRoleStmt',
  'GrantRoleStmt',
  'GrantStmt',
];

/** These leave nothing in the database. */
const WITHOUT_TRACE: readonly NodeKind[] = [
  'ConstraintsSetStmt',
  'CreatedbStmt',
  'DropRoleStmt',
  'DropdbStmt',
  'LockStmt',
  'RefreshMatViewStmt',
  'ReindexStmt',

  'VacuumStmt',
];

/** Does to the session what the statement would do to a database. */
export function applyStatement(node: Node, session: Session, statement: Statement): void {
  for (const [kind, content] of Object.entries(node) as [NodeKind, unknown][]) {
    const reader = READERS[kind] as Reader<unknown> | undefined;
    if (reader) reader(content, session, statement);
    else if (PRIVILEGES.includes(kind)) notePrivileges(session, statement);
    else if (!WITHOUT_TRACE.includes(kind)) skipStatement(node, session, statement);
  }
}

function createSchema(
  { schemaname, authrole, schemaElts = [] }: CreateSchemaStmt,
  session: Session,
  statement: Statement,
): void {
  const { searchPath } = session;
  session.searchPath = [schemaname ?? authrole?.rolename ?? 'public', ...searchPath];
  for (const element of schemaElts) applyStatement(element, session, statement);
  session.searchPath = searchPath;
}

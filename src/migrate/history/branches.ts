import type { Node } from 'libpg-query';
import { addressOf, definitionOf } from '../../sql/definitions';
import { namesIn } from '../../sql/lexer';
import { allOf, as, pathOf } from '../../sql/nodes';
import { loadSqlParser, parseSql } from '../../sql/parser';
import { error, show, type Problem, type Span } from '../../syntax/problem';
import type { Both } from '../pairs';
import type { Migration } from './files';
import { parentsOf, readFile } from './notes';

// Two migrations from different branches were each planned without the other. Both may run and still do harm: one swaps
// two columns, and the other drops the first. So they may only meet if neither names what the other changes.

export interface Ancestry {
  /** The pairs in which the new one was written without knowing the old one. */
  readonly parallel: readonly Both<Migration>[];
  /** The migrations that no other comes after. */
  readonly heads: readonly Migration[];
}

export function ancestryOf(migrations: readonly Migration[], problems: Problem[]): Ancestry {
  const parallel: Both<Migration>[] = [];
  /** For each version, a bit for itself and for each migration that it knew. */
  const lines = new Map<bigint, bigint>();
  let followed = 0n;
  migrations.forEach((migration, index) => {
    const own = 1n << BigInt(index);
    // A parent that has been removed or renamed stands for all that is older.
    const lineOf = (version: bigint): bigint =>
      lines.get(version) ?? (1n << BigInt(migrations.findLastIndex((each) => each.version <= version) + 1)) - 1n;
    const parents = parentsOf(migration.up, problems);
    const known = (own - 1n) & (parents?.reduce((bits, version) => bits | lineOf(version), 0n) ?? -1n);
    if (known !== own - 1n)
      for (const old of select(migrations, own - 1n - known)) parallel.push({ old, new: migration });
    lines.set(migration.version, known | own);
    followed |= known;
  });
  return { parallel, heads: select(migrations, ~followed) };
}

function select(migrations: readonly Migration[], bits: bigint): Migration[] {
  return migrations.filter((_, index) => (bits >> BigInt(index)) & 1n);
}

/** A thing that a statement changes, as the words that another statement has if it uses that thing. */
interface Thing {
  readonly names: readonly string[];
  readonly keyword?: string | undefined;
}

interface Footprint {
  readonly span: Span;
  readonly names: ReadonlySet<string>;
  readonly changes: readonly Thing[];
}

/** One problem for each pair that cannot run in both orders. `hintFor` says what to do about it. */
export async function findClashes(
  pairs: readonly Both<Migration>[],
  hintFor: (pair: Both<Migration>) => string,
): Promise<Problem[]> {
  if (pairs.length > 0) await loadSqlParser();
  const cache = new Map<Migration, Footprint[]>();
  const footprints = (migration: Migration): Footprint[] => {
    const found = cache.get(migration) ?? readFile(migration.up, []).statements.map(footprintOf);
    cache.set(migration, found);
    return found;
  };
  return pairs.flatMap((pair) => {
    for (const own of footprints(pair.new))
      for (const other of footprints(pair.old)) {
        const thing = usedBy(own, other) ?? usedBy(other, own);
        if (!thing) continue;
        const message = `This migration and ${show(pair.old.id)} both use ${show(thing.names.join('.'))}, and one of them changes it. They were written on separate branches.`;
        const related = { span: other.span, message: 'The other statement is here.' };
        return error('history-conflict', own.span, message, { related, hint: hintFor(pair) });
      }
    return [];
  });
}

function usedBy({ names }: Footprint, { changes }: Footprint): Thing | undefined {
  return changes.find((thing) => [...thing.names, thing.keyword ?? []].flat().every((name) => names.has(name)));
}

function footprintOf({ sql, start, end, effects }: ReturnType<typeof readFile>['statements'][number]): Footprint {
  const nodes = (effects ?? [sql]).map(parseSql).flatMap((parsed) => ('nodes' in parsed ? parsed.nodes : []));
  // The body of a DO block runs at once.
  const code = /^do\b/i.test(sql) ? sql.replace(/\$\w*\$/g, ' ') : sql;
  const isTemporary = /^drop \w+ pg_temp\./i.test(sql);
  return { span: { start, end }, names: new Set(namesIn(code)), changes: isTemporary ? [] : nodes.flatMap(changesOf) };
}

function changesOf(node: Node): Thing[] {
  const thing = (...names: (string | undefined)[]): Thing => ({ names: names.filter((name) => name !== undefined) });
  if ('RenameStmt' in node || 'AlterObjectSchemaStmt' in node) {
    const { relation, object } = as('RenameStmt', node) ?? as('AlterObjectSchemaStmt', node) ?? {};
    return [
      thing(relation?.relname ?? (object && addressOf('OBJECT_TYPE', object).name), as('RenameStmt', node)?.subname),
    ];
  }
  if ('DropStmt' in node)
    return (node.DropStmt.objects ?? [])
      .map((object) => addressOf(node.DropStmt.removeType, object))
      .map(({ on, name }) => thing(on?.name, name));
  if ('AlterTableStmt' in node)
    return allOf('AlterTableCmd', node.AlterTableStmt.cmds).flatMap(({ name, def }) => {
      const partition = as('PartitionCmd', def)?.name?.relname;
      return name === undefined && !partition ? [] : thing(partition ?? node.AlterTableStmt.relation?.relname, name);
    });
  // The rest changes a thing in a way that matters only to a statement of the same kind.
  if ('AlterEnumStmt' in node) {
    const { typeName = [], oldVal } = node.AlterEnumStmt;
    return [{ ...thing(pathOf(typeName.at(-1))[0]), keyword: oldVal === undefined ? 'type' : undefined }];
  }
  const { action, address } = definitionOf(node) ?? {};
  const replaces = (as('ViewStmt', node) ?? as('CreateFunctionStmt', node) ?? as('CreateTrigStmt', node))?.replace;
  const keyword = 'CommentStmt' in node ? 'comment' : replaces ? 'replace' : action === 'alter' ? 'alter' : undefined;
  return address && keyword ? [{ ...thing(address.on?.name, address.name), keyword }] : [];
}

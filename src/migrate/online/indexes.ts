import { deferral, indexBody } from '../../catalog/ddl/constraints';
import type { Index, Key, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { namesIn } from '../../sql/lexer';
import { quoteName, quoteQualified } from '../../sql/quote';
import { copiesMadeApart, partitionIndexName } from '../changes/families';
import type { TableChange, TablePart } from '../changes/model';
import { isUnique, namesOfPart, uniqueColumns } from '../changes/table-parts';
import type { Step } from '../step';
import { address, alterTable, lock, step, work, type Draft } from '../steps/task';
import { canOutlive, dropConcurrently, inNewNames } from './drops';
import { risksOf, withoutScan, type Schedule } from './schedule';
import type { Survey } from './survey';

// An index is built before the main transaction if its columns are ready then. It takes the place of an old one with no
// gap, and rows that stop it do so before anything has changed. Otherwise it is built afterwards, if nothing in that
// transaction needs it.

type Indexed = Key | Index;

/** Gives the keys and indexes that are there only after the main transaction. */
export function buildConcurrently(change: TableChange, survey: Survey, schedule: Schedule): Set<TablePart> {
  const late = new Set<TablePart>();
  if (survey.familyOf(change.new).some((table) => copiesMadeApart(table).length > 0)) return late;
  for (const part of change.parts.added) {
    if (!(part.kind === 'index' || (isUnique(part) && !part.withoutOverlaps))) continue;
    const original = schedule.stepTo('create', part);
    const isPartitioned = change.new.partitionBy !== undefined;
    const leaves = survey
      .leavesOf(change)
      .map((leaf) => ({ leaf, name: isPartitioned ? partitionIndexName(leaf.new, part) : part.name }));
    if (!original || (isPartitioned && !leaves.every(({ name }) => survey.claim(name)))) continue;
    // A rewrite would build it once more, under its lock.
    const isEarly = survey.fitsBothSides(change, part, 'new') && !survey.isRewritten(change);
    if (!isEarly && !canWait(change, part, survey, schedule)) continue;
    const finishing = leaves.flatMap(({ leaf, name }) => {
      const isNameFree = part.kind === 'index' && !(isEarly && survey.names.old.has(name));
      const [table, built] = [isEarly ? leaf.old : leaf.new, isNameFree ? name : survey.temporaryName(name)];
      const phase = isEarly ? 'early' : 'build';
      // A run that was stopped may have left one.
      if (!isNameFree) schedule.add(phase, [dropConcurrently(table, built, 'IF EXISTS ')]);
      schedule.add(phase, [build(table, isEarly ? inOldNames(part, change) : part, built, original)]);
      return isNameFree ? [] : adopt(leaf.new, part, built, name);
    });
    // Postgres then takes over the partitions' indexes, and builds none.
    if (isPartitioned) finishing.push(withoutScan(original));
    if (isEarly) {
      schedule.replace(original, finishing);
    } else {
      schedule.take([original]);
      schedule.add('build', [...dropReplaced(change, part, schedule), ...finishing, ...takeUses(original, schedule)]);
      late.add(part);
    }
  }
  return late;
}

function build(table: Table, part: Indexed, name: string, original: Step): Draft {
  const index: Index = { ...part, kind: 'index', unique: isUnique(part) };
  const head = `CREATE ${index.unique ? 'UNIQUE ' : ''}INDEX CONCURRENTLY ${quoteName(name)}`;
  const sql = `${head} ON ${quoteQualified(table)} ${indexBody(index, POSTGRES)};`;
  const hazards = [lock(table, 'SHARE UPDATE EXCLUSIVE'), work('scan', table), ...risksOf(original)];
  const object = address('INDEX', { schema: table.schema, name });
  return { ...step('create', object, sql, original.parts, hazards), canRunInTransaction: false };
}

/** Gives an index that is built its name, or makes it a key's. */
function adopt(table: Table, part: Indexed, built: string, name: string): Draft[] {
  if (part.kind !== 'index') {
    const body = `${part.kind.toUpperCase()} USING INDEX ${quoteName(built)}${deferral(part.deferrable)}`;
    return alterTable(table, [{ sql: `ADD CONSTRAINT ${quoteName(name)} ${body}`, part }]);
  }
  const index = { schema: table.schema, name: built };
  const sql = `ALTER INDEX ${quoteQualified(index)} RENAME TO ${quoteName(name)};`;
  return [step('rename', address('INDEX', index), sql, [part], [lock(index, 'SHARE UPDATE EXCLUSIVE')])];
}

function inOldNames(part: Indexed, { columns }: TableChange): Indexed {
  const old = (name: string): string => columns.kept.find((each) => each.new.name === name)?.old.name ?? name;
  const elements = part.elements.map((each) => ({ ...each, column: each.column && old(each.column) }));
  return { ...part, elements, include: part.include?.map(old) };
}

/** The dropped keys and unique indexes that must guard the rows until this one does. */
function replacedBy(part: Indexed, change: TableChange): TablePart[] {
  const names = new Set(isUnique(part) ? namesOfPart(part) : []);
  return change.parts.dropped.filter(
    (old) =>
      isUnique(old) &&
      ((old.kind === 'primary key' && part.kind === old.kind) ||
        inNewNames(namesOfPart(old), change).some((name) => names.has(name))),
  );
}

function canWait(change: TableChange, part: Indexed, survey: Survey, schedule: Schedule): boolean {
  if (survey.familyOf(change.new).some((table) => table !== change.new && table.partitionOf?.indexes)) return false;
  if (!isUnique(part)) return true;
  // A view that groups by a primary key depends on it.
  const isGroupedBy = survey.changes.objects.added
    .map(({ sql }) => (part.kind === 'primary key' ? namesIn(sql) : []))
    .some((names) => names.includes('group') && names.includes(change.new.name));
  const canFollow = survey.foreignKeysOn(change, uniqueColumns(part)).every(({ table, key }) => {
    const owner = survey.changeOf(table);
    return schedule.stepTo('create', key) && (!owner || survey.tables.has(owner));
  });
  return !isGroupedBy && canFollow && replacedBy(part, change).every((old) => canOutlive(change, old, survey));
}

function dropReplaced(change: TableChange, part: Indexed, schedule: Schedule): Draft[] {
  const actions = replacedBy(part, change).flatMap((old) => schedule.takeAction(old, /^DROP CONSTRAINT /) ?? []);
  return alterTable(change.new, actions);
}

/** The later steps that name it: its comment, or a setting such as the replica identity. */
function takeUses(original: Step, schedule: Schedule): Step[] {
  const later = schedule.steps.slice(schedule.steps.indexOf(original) + 1);
  const uses = ({ action, sql, parts }: Step): boolean =>
    parts.some((part) => original.parts.includes(part)) ||
    (action === 'alter' &&
      /\b(cluster\s+on|(using|on|alter)\s+index)\b/i.test(sql) &&
      namesIn(sql).includes(original.object?.name ?? ''));
  return schedule.take(later.filter(uses));
}

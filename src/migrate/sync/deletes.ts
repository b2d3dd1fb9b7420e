import { INDENT } from '../../catalog/ddl/tables';
import type { Table } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import { inDependencyOrder } from '../../sql/order';
import { quoteQualified } from '../../sql/quote';
import { clipped, count } from '../../syntax/problem';
import type { Changes } from '../changes/model';
import { foreignKeysOf } from '../changes/references';
import { loss } from '../review/losses';
import { showPart } from '../review/wording';
import type { Draft } from '../steps/task';
import { locate, type TableRows } from './compare';
import { fill } from './writes';

const ROWS_AT_ONCE = 1000;
const MOST_NAMED = 5;

/** The rows that refer to others go first. */
export function deleteRows(tables: readonly TableRows[], changes: Changes): Draft[] {
  const losing = tables.filter(({ deleted }) => deleted.length > 0);
  const ordered = inDependencyOrder(losing, {
    needs: ({ table }) =>
      losing.filter((other) => foreignKeysOf(other.table).some(({ target }) => isSameName(target, table))),
  });
  return ordered.flatMap((owner) => {
    const { table, deleted, matchBy = [] } = owner;
    const consequences = describeConsequences(table, changes);
    const steps: Draft[] = [];
    for (let start = 0; start < deleted.length; start += ROWS_AT_ONCE) {
      const rows = deleted.slice(start, start + ROWS_AT_ONCE);
      const names = rows
        .slice(0, MOST_NAMED)
        .map((values) => clipped(matchBy.map((name) => values.get(name)).join(' and ')));
      const list = names.join(', ') + (rows.length > MOST_NAMED ? ' and more' : '');
      const message = `${count(rows.length, 'row')} of ${showPart(table, changes)} ${rows.length === 1 ? 'is' : 'are'} deleted: ${list}.${consequences}`;
      const where = rows.map((values) => locate(values, matchBy)).join(`\n${INDENT}OR `);
      steps.push(fill(owner, `DELETE FROM ${quoteQualified(table)} WHERE ${where};`, [loss('new', table, message)]));
    }
    return steps;
  });
}

function describeConsequences(table: Table, changes: Changes): string {
  const reached = new Set([table]);
  const [cascaded, cleared, blocking] = [new Set<Table>(), new Set<Table>(), new Set<Table>()];
  for (const parent of reached)
    for (const { new: child } of changes.tables.kept)
      for (const { target, onDelete } of foreignKeysOf(child)) {
        if (!isSameName(target, parent)) continue;
        if (onDelete === 'cascade') reached.add(child);
        (onDelete === 'cascade' ? cascaded : onDelete.startsWith('set') ? cleared : blocking).add(child);
      }
  const sentence = (tables: ReadonlySet<Table>, before: string, after: string): string =>
    tables.size > 0 ? ` ${before} ${[...tables].map((each) => showPart(each, changes)).join(', ')}${after}.` : '';
  return (
    sentence(cascaded, 'That cascades to the rows of', '') +
    sentence(cleared, 'References from', ' lose their values') +
    sentence(blocking, 'A reference from', ' makes the migration fail')
  );
}

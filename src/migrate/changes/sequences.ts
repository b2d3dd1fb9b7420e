import type { Catalog, Column } from '../../catalog/model';
import { nameKey } from '../../sql/names';
import { mapBoth, Pairs, type Both, type Side, type Sorted } from '../pairs';
import type { Match } from './match';
import type { PlacedSequence } from './model';
import type { TableShape } from './parts';
import { columnNamed } from './references';

/** A column keeps its sequence if that stays a serial or an identity. One that stands alone on either side goes by its name. */
export function compareSequences(
  catalogs: Both<Catalog>,
  match: Match,
  tables: readonly TableShape[],
): Sorted<PlacedSequence> {
  const sequences = mapBoth(catalogs, (catalog, side) => sequencesOf(catalog, match, side));
  const pairs = new Pairs<PlacedSequence>();
  const ofColumn = new Map<Column | undefined, PlacedSequence>();
  for (const sequence of [...sequences.old, ...sequences.new])
    if (sequence.role !== 'free') ofColumn.set(sequence.owner?.column, sequence);
  for (const { columns } of tables.filter(({ isReplaced }) => !isReplaced))
    for (const change of columns.kept) {
      const [old, sequence] = [ofColumn.get(change.old), ofColumn.get(change.new)];
      if (old?.role === sequence?.role) pairs.offer(old, sequence);
    }
  const having = (side: Side, ...roles: PlacedSequence['role'][]): PlacedSequence[] =>
    sequences[side].filter(({ role }) => roles.includes(role));
  pairs.offerAlike({ old: having('old', 'free'), new: having('new', 'free', 'serial') }, nameKey);
  pairs.offerAlike({ old: having('old', 'serial'), new: having('new', 'free') }, nameKey);
  return pairs.sort(sequences);
}

function sequencesOf({ sequences, tables }: Catalog, match: Match, side: Side): PlacedSequence[] {
  const placed = sequences.map((part): PlacedSequence => {
    const table = part.ownedBy && match.tableNamed[side](part.ownedBy.table);
    const column = columnNamed(table, part.ownedBy?.column);
    const owner = table && column && { table, column };
    return { schema: part.schema, name: part.name, part, type: part.type, owner, role: 'free' };
  });
  for (const table of tables)
    for (const column of table.columns) {
      const part = column.sequence;
      if (!part) continue;
      const role = part.identity ? 'identity' : 'serial';
      placed.push({
        schema: table.schema,
        name: part.name,
        part,
        type: part.type ?? column.type,
        owner: { table, column },
        role,
      });
    }
  return placed;
}

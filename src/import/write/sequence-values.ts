import { sequenceName } from '../../catalog/ddl/sequences';
import type { Part } from '../../catalog/model';
import type { SequenceOptions } from '../../schema/model';
import { nameKey, type QualifiedName } from '../../sql/names';
import { quoteQualified } from '../../sql/quote';
import { show } from '../../syntax/problem';
import { changed, placeOf } from '../notes';
import { newSequence } from '../replay/sequences';
import type { Draft, Line } from './draft';
import { sqlLines } from './lines';
import { plain } from './sql';

/** After the records, a column's sequence continues after the last of them. Any other is told where it stands. */
export function sequenceValueLines({ lookup, data, notes }: Draft): Line[] {
  const { sequences, tables } = lookup.catalog;
  const restart = (name: QualifiedName, sequence: SequenceOptions & Part): Line[] => {
    const next = data.nextValues.get(nameKey(name));
    const { start, min, max } = newSequence(name, 'bigint', sequence);
    const isMoved = next !== undefined && next !== start && next >= min && next <= max;
    return isMoved ? sqlLines([plain(`ALTER SEQUENCE ${quoteQualified(name)} RESTART WITH ${next};`)], sequence) : [];
  };
  for (const table of tables) {
    const { rows = [], slots } = data.tables.get(nameKey(table)) ?? {};
    for (const { name, sequence } of table.columns) {
      const next = sequence && data.nextValues.get(nameKey(sequenceName(sequence, table)));
      if (!sequence || next === undefined) continue;
      const { start, increment } = newSequence({ schema: '', name }, 'bigint', sequence);
      const slot = slots?.get(name) ?? -1;
      let free = start;
      for (const { cells } of rows) {
        const cell = cells[slot];
        if (typeof cell === 'string' && /^-?\d+$/.test(cell) && (BigInt(cell) - free) * increment >= 0n)
          free = BigInt(cell) + increment;
      }
      if ((next - free) * increment > 0n)
        notes.add(
          changed(placeOf(sequence), `The next ${show(`${table.name}.${name}`)} will be ${free}, not ${next}.`),
        );
    }
  }
  return sequences.flatMap((sequence) => restart(sequence, sequence));
}

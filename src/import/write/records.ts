import { isValue } from '../../schema/inspect';
import type { Table } from '../../schema/model';
import { quote, spellName } from '../../syntax/quoting';
import { spellText, spellTyped } from './values';

const INTEGER = /^(0|-?[1-9]\d*)$/;

/** A line for each record. A generated key is given only where counting on would not give it. */
export function recordLines({ name, fields, records }: Table): string[] {
  const [key] = fields;
  const skipped = key?.generated ? 1 : 0;
  const opening = `${spellName(name)}+`;
  let highest = 0n;
  return records.map((cells) => {
    const end = cells.findLastIndex(isValue) + 1;
    const values = fields.slice(skipped, end).map(({ type }, position) => {
      const cell = cells[position + skipped] ?? null;
      if (!isValue(cell)) return '';
      if (position > 0 || type.kind !== 'text' || typeof cell !== 'string') return spellTyped(cell, type);
      // Bare, this would draw a warning that it may be meant as the key.
      return skipped && INTEGER.test(cell) ? quote(cell) : spellText(cell, end === skipped + 1);
    });
    const [given] = cells;
    let capture = skipped && typeof given === 'string' ? `|=${given.replace(/[\s,|/\p{Cc}]/gu, '?')}` : '';
    if (skipped && key?.type.kind === 'integer') {
      const number = typeof given === 'string' && INTEGER.test(given) ? BigInt(given) : undefined;
      if (number === highest + 1n) capture = '';
      if (capture === '') highest++;
      else if (number !== undefined && number > highest) highest = number;
    }
    return `${opening} ${values.join(', ')}${capture}`.trimEnd();
  });
}

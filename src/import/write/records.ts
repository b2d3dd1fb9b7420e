import { sequenceOptions } from '../../catalog/ddl/sequences';
import { behaviourOf } from '../../schema/types/sql-type';
import { nameKey } from '../../sql/names';
import { quote, spellName, spellValue } from '../../syntax/quoting';
import { changed } from '../notes';
import type { RawCell } from '../rows';
import { lacksZone, valueOf } from '../values';
import { FORM, type Draft, type Line } from './draft';
import type { FieldPlan, TablePlan } from './plan';
import { spellText, spellTyped } from './values';

const INTEGER = /^(0|-?[1-9]\d*)$/;

/** A line for each row. A generated key is given only where counting on would not give it. */
export function recordLines(
  { data, formOf, notes }: Draft,
  { table, name, fields }: TablePlan,
  isGenerated: boolean,
): Line[] {
  const { rows = [], slots } = data.tables.get(nameKey(table)) ?? {};
  const slotOf = ({ column }: FieldPlan): number => slots?.get(column.name) ?? -1;
  const key = isGenerated ? fields[0] : undefined;
  const given = fields
    .filter((field) => field !== key && !field.column.computed)
    .map((field) => ({ ...field, slot: slotOf(field), kind: behaviourOf(field.type.type).kind }));
  const keySlot = key ? slotOf(key) : -1;
  const sequence = key?.column.sequence;
  const countsFromOne = sequence !== undefined && (!sequence.identity || sequenceOptions(sequence).length === 0);
  const opening = `${spellName(name)}+`;
  let highest = 0n;
  return rows
    .filter((row) => formOf(row) < FORM.leftOut)
    .map((row) => {
      const { cells, span } = row;
      const end = given.findLastIndex(({ slot }) => typeof cells[slot] === 'string') + 1;
      const values = given.slice(0, end).map(({ type, slot, kind }, position) => {
        const cell: RawCell = cells[slot] ?? null;
        if (typeof cell !== 'string') return '';
        if (type.isVerbatim) return spellValue(cell);
        if (kind === 'timestamptz' && lacksZone(cell))
          notes.addOnce(changed(span, 'A timestamptz without a zone is read as UTC.'));
        const value = valueOf(cell, type) ?? cell;
        if (position > 0 || kind !== 'text' || typeof value !== 'string') return spellTyped(value, type.type);
        // Bare, this would draw a warning that it may be meant as the key.
        return key && INTEGER.test(value) ? quote(value) : spellText(value, end === 1);
      });
      const cell = cells[keySlot];
      const own = key && typeof cell === 'string' ? String(valueOf(cell, key.type)) : undefined;
      const number = countsFromOne && own !== undefined && INTEGER.test(own) ? BigInt(own) : undefined;
      const capture = own === undefined || number === highest + 1n ? '' : `|=${own.replace(/[\s,|/\p{Cc}]/gu, '?')}`;
      if (capture === '') highest++;
      else if (number !== undefined && number > highest) highest = number;
      return { text: `${opening} ${values.join(', ')}${capture}`.trimEnd(), part: row, table };
    });
}

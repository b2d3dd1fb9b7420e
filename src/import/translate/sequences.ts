import { show } from '../../syntax/problem';
import type { Sequence } from '../database';
import { changed, leftOut } from '../notes';
import type { Session } from '../read/session';
import { pathTo, type FieldDraft, type Translation } from './draft';

/** Reports where generated keys will count otherwise than the dump's sequences. */
export function reportSequences({ notes, tables }: Translation, session: Session): void {
  const users = new Map<Sequence, FieldDraft[]>();
  for (const { fields } of tables.values()) {
    for (const field of fields.values()) {
      const { sequence } = field.column;
      if (sequence && !users.get(sequence)?.push(field)) users.set(sequence, [field]);
    }
  }
  for (const sequence of session.objects) {
    if (sequence.kind !== 'sequence' || sequence.dropped) continue;
    const fields = users.get(sequence) ?? [];
    if (fields.length === 0) notes.add(leftOut(sequence.span, `The sequence ${show(sequence.name)}`));
    for (const field of fields.filter(({ model }) => model.generated)) {
      const note = (span: Sequence['span'], message: string): void =>
        notes.add(changed(span, message), field.table.source);
      const { span, identity } = field.column;
      if (identity) notes.addOnce(changed(span, 'An identity column becomes a serial.'));
      if (fields.length > 1)
        note(span, `${pathTo(field)} gets a sequence of its own, and no longer shares ${show(sequence.name)}.`);
      if (sequence.hasOptions)
        note(sequence.span, `${pathTo(field)} counts 1, 2, 3, without the options of ${show(sequence.name)}.`);
      const next = highestOf(field) + 1n;
      if (session.wantsRows && sequence.next > next && fields.length === 1)
        note(sequence.setAt ?? sequence.span, `The next ${pathTo(field)} will be ${next}, not ${sequence.next}.`);
    }
  }
}

function highestOf({ cells }: FieldDraft): bigint {
  let highest = 0n;
  for (const cell of cells)
    if (typeof cell === 'string' && /^\d+$/.test(cell) && BigInt(cell) > highest) highest = BigInt(cell);
  return highest;
}

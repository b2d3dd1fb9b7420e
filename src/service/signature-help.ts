import type { ParameterInformation, Position, SignatureHelp } from 'vscode-languageserver';
import { tableNamed } from '../schema/symbols';
import { spellName } from '../syntax/quoting';
import { meaningOf } from './describe';
import type { OpenDocument } from './document';
import { fillableFields, receiverOfSlot, slotAt } from './record-slots';

/** Lists the fields that a record fills, and marks the one at the cursor. */
export function signatureHelp(document: OpenDocument, position: Position): SignatureHelp | undefined {
  const offset = document.offsetAt(position);
  const record = document.schema.declarationAt(offset);
  if (record?.kind !== 'record' || document.schema.text.slice(record.end, offset).trim() !== '') return undefined;
  const table = tableNamed(document.scope, record.name);
  const slot = slotAt(document.schema.text, record, offset);
  if (!table?.fields[0]?.model || slot === undefined) return undefined;

  const fields = fillableFields(table);
  let label = `${spellName(table.model.name)}+`;
  const parameters = fields.map((field, index): ParameterInformation => {
    const name = spellName(field.name ?? '?');
    label += `${index > 0 ? ',' : ''} ${name}`;
    const documentation = [meaningOf(document.scope, field), field.model?.description].filter(Boolean).join('\n');
    return { label: [label.length - name.length, label.length], documentation };
  });
  const active = receiverOfSlot(document.scope, table, slot);
  // Some editors mark the first parameter when the active one is out of range.
  if (!active) return { signatures: [{ label }], activeSignature: 0 };
  return { signatures: [{ label, parameters }], activeSignature: 0, activeParameter: fields.indexOf(active) };
}

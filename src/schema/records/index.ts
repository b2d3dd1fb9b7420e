import { isBroken, type RecordDeclaration, type ValueNode } from '../../syntax/declarations';
import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { count, error, show } from '../../syntax/problem';
import { DATABASE_DEFAULT } from '../inspect';
import { findTable } from '../lookup';
import type { Cell } from '../model';
import type { FieldSymbol, RecordSymbol, Scope, TableSymbol } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { checkValue } from '../values/check';
import { fitValues } from './fit';
import { KeyCounter } from './generated-keys';
import { checkIntegrity } from './integrity';
import { registerCapture, resolveLinks } from './links';

/** Fills in each table's records, and checks all that the database would. */
export function checkRecords(scope: Scope): void {
  const keys = new KeyCounter(scope);
  let cells = 0;
  for (const declaration of scope.recordLines) {
    const table = findTable(scope, declaration.name);
    const width = table?.fields.length ?? 0;
    cells += width;
    if (cells > LIMITS.cells) {
      scope.problems.push(
        error('limit', declaration.name, `The records fill more than ${count(LIMITS.cells, 'field')}.`, {
          hint: BULK_DATA_HINT,
        }),
      );
      return;
    }
    const record: RecordSymbol = { declaration, table, cells: new Array<Cell | undefined>(width).fill(undefined) };
    registerCapture(scope, record);
    if (!table) continue;
    table.records.push(record);
    if (table.records.length === 1) checkTakesRecords(scope, table, declaration);
    keys.assign(record, table);
    if (!isBroken(declaration)) fillCells(scope, record, table, declaration);
    keys.fillSerials(record, table);
  }
  resolveLinks(scope);
  checkIntegrity(scope);
}

function checkTakesRecords(scope: Scope, { model, lacksPartitions }: TableSymbol, { name }: RecordDeclaration): void {
  const refuse = (reason: string, hint: string): void =>
    void scope.problems.push(error('misplaced-record', name, `${show(model.name)} ${reason}.`, { hint }));
  if (model.external) refuse('is external, so the script does not fill it', 'Remove its records.');
  else if (lacksPartitions && !scope.lostStatement)
    refuse('has no partition to hold this record', 'Add an SQL line: | CREATE TABLE … PARTITION OF … DEFAULT;');
}

function fillCells(scope: Scope, record: RecordSymbol, table: TableSymbol, declaration: RecordDeclaration): void {
  // Without the key's type, it is not known which field the first value fills.
  const values = table.fields[0]?.model && fitValues(scope, table, declaration);
  if (!values) return;
  let position = 0;
  for (const field of table.fields) {
    if (field.index === table.doubtFrom) return;
    if (field === table.recordFields[position])
      record.cells[field.index] = cellOf(scope, record, field, values[position++]);
    else if (!field.model?.generated) record.cells[field.index] = DATABASE_DEFAULT;
  }
}

function cellOf(scope: Scope, record: RecordSymbol, field: FieldSymbol, node: ValueNode | undefined): Cell | undefined {
  const { model } = field;
  if (!model) return undefined;
  if (!node || node.kind === 'empty') {
    if (model.identity ?? (field.domain?.hasDefault && !model.default)) return DATABASE_DEFAULT;
    if (!model.default) return field.lostDefault ? undefined : null;
    return model.default.kind === 'value' ? model.default.value : DATABASE_DEFAULT;
  }
  if (node.kind !== 'bracketed' || !node.link || !takesLinks(field)) return checkValue(scope, field, node);
  scope.links.push({ name: node.link, record, field, captured: undefined });
  return undefined;
}

/** Whether `[name]` in this field stands for a captured record. */
export function takesLinks({ model, target, foreignParts }: FieldSymbol): boolean {
  return (
    model !== undefined &&
    !model.array &&
    ((target ?? foreignParts) !== undefined || behaviourOf(model.type).kind === 'integer')
  );
}

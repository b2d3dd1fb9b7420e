import { isBroken, type RecordDeclaration, type ValueNode } from '../../syntax/declarations';
import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { count, error, show } from '../../syntax/problem';
import { DATABASE_DEFAULT } from '../inspect';
import { findTable } from '../lookup';
import type { Cell } from '../model';
import {
  hasGeneratedKey,
  isComputed,
  NONE,
  type FieldSymbol,
  type RecordSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { checkValue } from '../values/check';
import { applyColumns } from './columns';
import { CsvReader } from './csv';
import { resolveLookups } from './csv/lookups';
import { fitValues } from './fit';
import { isNumberedInRecords, KeyCounter } from './generated-keys';
import { checkIntegrity } from './integrity';
import { registerCapture, resolveLinks, takesLinks } from './links';
import { applySync } from './sync';

/** Fills in each table's records, and checks all that the database would. */
export function checkRecords(scope: Scope): void {
  for (const table of scope.tables) if (table.annotations) applyColumns(scope, table);
  const filler = new Filler(scope);
  const csv = new CsvReader(scope);
  for (const declaration of scope.csvFiles.size > 0 ? scope.declarations : scope.recordLines) {
    if (declaration.kind === 'record') {
      if (!filler.addLine(declaration)) return;
    } else for (const { record, values } of csv.recordsOf(declaration)) if (!filler.add(record, values)) return;
  }
  resolveLinks(scope);
  resolveLookups(scope, csv.lookups);
  checkIntegrity(scope);
  applySync(scope);
}

/** A field whose cell comes from a record's value, with the position of that value, or -1. */
interface Slot {
  readonly field: FieldSymbol;
  readonly position: number;
  readonly isComputed: boolean;
}

/** What is the same for all records whose values fill the same fields. */
interface Plan {
  readonly slots: readonly Slot[];
  /** The position of the first field's value, or -1. */
  readonly keyPosition: number;
  readonly serials: readonly FieldSymbol[];
}

class Filler {
  private readonly keys: KeyCounter;
  private readonly plans = new Map<RecordSymbol['fields'], Plan>();
  private cells = 0;

  constructor(private readonly scope: Scope) {
    this.keys = new KeyCounter(scope);
  }

  addLine(declaration: RecordDeclaration): boolean {
    const { scope } = this;
    const table = findTable(scope, declaration.name);
    const cells = new Array<Cell | undefined>(table?.fields.length ?? 0).fill(undefined);
    const record: RecordSymbol = { declaration, table, fields: table?.recordFields ?? NONE, cells };
    registerCapture(scope, record);
    // Without the key's type, it is not known which field the first value fills.
    const isReadable = table?.fields[0]?.model && !table.lostColumns && !isBroken(declaration);
    return this.add(record, (isReadable && fitValues(scope, table, declaration)) || undefined);
  }

  /** Gives false if there is no room for it. `values` is missing if a mistake hides them. */
  add(record: RecordSymbol, values: readonly ValueNode[] | undefined): boolean {
    const { scope, keys } = this;
    const { table, declaration, cells } = record;
    if (!table) return true;
    this.cells += table.fields.length;
    if (this.cells > LIMITS.cells) {
      const message = `The records fill more than ${count(LIMITS.cells, 'field')}.`;
      scope.problems.push(error('limit', declaration.name, message, { hint: BULK_DATA_HINT }));
      return false;
    }
    table.records.push(record);
    if (table.records.length === 1) checkTakesRecords(scope, table, declaration);
    const { slots, keyPosition, serials } = this.planOf(table, record.fields);
    // If the values may hold the key, counting would only add false duplicates.
    if (values ?? (keyPosition === -1 && !table.lostColumns))
      keys.assign(record, table, keyPosition >= 0 && hasGeneratedKey(table) ? values?.[keyPosition] : undefined);
    if (!values) return true;
    for (const { field, position, isComputed } of slots)
      cells[field.index] = isComputed
        ? DATABASE_DEFAULT
        : cellOf(scope, record, field, position < 0 ? undefined : values[position]);
    for (const field of serials) keys.fillSerial(record, field);
    return true;
  }

  private planOf(table: TableSymbol, filled: RecordSymbol['fields']): Plan {
    let plan = this.plans.get(filled);
    if (!plan) this.plans.set(filled, (plan = planFor(table, filled)));
    return plan;
  }
}

function planFor({ fields, firstBrokenField }: TableSymbol, filled: RecordSymbol['fields']): Plan {
  return {
    slots: fields
      .slice(0, firstBrokenField)
      .filter(({ model }) => !model?.generated)
      .map((field) => ({ field, position: filled.indexOf(field), isComputed: isComputed(field) })),
    keyPosition: filled.findIndex((field) => field?.index === 0),
    serials: fields.filter(isNumberedInRecords),
  };
}

function checkTakesRecords(scope: Scope, { model, lacksPartitions }: TableSymbol, { name }: RecordDeclaration): void {
  const refuse = (reason: string, hint: string): void =>
    void scope.problems.push(error('misplaced-record', name, `${show(model.name)} ${reason}.`, { hint }));
  if (model.external) refuse('is external, so the script does not fill it', 'Remove its records.');
  else if (lacksPartitions && !scope.lostStatement)
    refuse('has no partition to hold this record', 'Add an SQL line: | CREATE TABLE … PARTITION OF … DEFAULT;');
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

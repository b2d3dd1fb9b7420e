import { isBroken, type RecordDeclaration, type ValueNode } from '../../syntax/declarations';
import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { shifted } from '../../syntax/parsed-text';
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
import { isSheet, type Batch } from './batches';
import type { CsvReader } from './csv';
import { placesIn, rebind, type FilledBatch, type RecordProblem } from './filled';
import { fitValues } from './fit';
import { isNumberedInRecords, KeyCounter } from './generated-keys';
import { registerCapture, takesLinks } from './links';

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

/**
 * Gives records the cells that need no other table's records. Whatever it reads of a table must be in that table's
 * signature in `signatures.ts`. `fill` and `restore` give undefined when there is no room for more records.
 */
export class Filler {
  private readonly keys: KeyCounter;
  private readonly plans = new Map<RecordSymbol['fields'], Plan>();
  private cells = 0;

  constructor(
    private readonly scope: Scope,
    private readonly csv: CsvReader,
  ) {
    this.keys = new KeyCounter(scope);
  }

  fill(batch: Batch): FilledBatch | undefined {
    const { scope, csv } = this;
    const { patternBudget } = scope;
    const [firstLink, firstLookup] = [scope.links.length, csv.lookups.length];
    const records: RecordSymbol[] = [];
    const problems: RecordProblem[] = [];
    let noted = scope.problems.length;
    const add = (record: RecordSymbol, values: readonly ValueNode[] | undefined): boolean => {
      if (!this.addToTable(record)) return false;
      this.fillCells(record, values);
      records.push(record);
      for (let problem; (problem = scope.problems[noted]); noted++)
        problems.push({ record, problem: shifted(problem, -record.declaration.start) });
      return true;
    };
    if (isSheet(batch)) {
      for (const { record, values } of csv.recordsIn(batch)) if (!add(record, values)) return undefined;
    } else {
      for (const line of batch.lines) {
        const record = recordOf(scope, line, batch.table ?? findTable(scope, line.name));
        if (!add(record, valuesOf(scope, record))) return undefined;
      }
    }
    const [links, lookups] = [scope.links.slice(firstLink), csv.lookups.slice(firstLookup)];
    const places = isSheet(batch) ? placesIn(batch, links, lookups) : undefined;
    return { records, links, lookups, problems, patternSteps: patternBudget - scope.patternBudget, places };
  }

  /** Has the same effect as `fill`, with the result of an earlier one. */
  restore(batch: Batch, filled: FilledBatch): FilledBatch | undefined {
    const { scope, csv } = this;
    if (batch.table) rebind(filled, batch, batch.table);
    for (const { record, problem } of filled.problems) scope.problems.push(shifted(problem, record.declaration.start));
    if (!isSheet(batch)) for (const record of filled.records) registerCapture(scope, record);
    for (const record of filled.records) if (!this.addToTable(record)) return undefined;
    for (const link of filled.links) scope.links.push(link);
    csv.lookups.push(...filled.lookups);
    scope.patternBudget -= filled.patternSteps;
    return filled;
  }

  private addToTable(record: RecordSymbol): boolean {
    const { scope } = this;
    const { table, declaration } = record;
    if (!table) return true;
    this.cells += table.fields.length;
    if (this.cells > LIMITS.cells) {
      const message = `The records fill more than ${count(LIMITS.cells, 'field')}.`;
      scope.problems.push(error('limit', declaration.name, message, { hint: BULK_DATA_HINT }));
      return false;
    }
    table.records.push(record);
    if (table.records.length === 1) checkTakesRecords(scope, table, declaration);
    return true;
  }

  /** `values` is missing if a mistake hides them. */
  private fillCells(record: RecordSymbol, values: readonly ValueNode[] | undefined): void {
    const { scope, keys } = this;
    const { table, cells } = record;
    if (!table) return;
    const { slots, keyPosition, serials } = this.planOf(table, record.fields);
    // If the values may hold the key, counting would only add false duplicates.
    if (values ?? (keyPosition === -1 && !table.lostColumns))
      keys.assign(record, table, keyPosition >= 0 && hasGeneratedKey(table) ? values?.[keyPosition] : undefined);
    if (!values) return;
    for (const { field, position, isComputed } of slots)
      cells[field.index] = isComputed
        ? DATABASE_DEFAULT
        : cellOf(scope, record, field, position < 0 ? undefined : values[position]);
    for (const field of serials) keys.fillSerial(record, field);
  }

  private planOf(table: TableSymbol, filled: RecordSymbol['fields']): Plan {
    let plan = this.plans.get(filled);
    if (!plan) this.plans.set(filled, (plan = planFor(table, filled)));
    return plan;
  }
}

function recordOf(scope: Scope, declaration: RecordDeclaration, table: TableSymbol | undefined): RecordSymbol {
  const cells = new Array<Cell | undefined>(table?.fields.length ?? 0).fill(undefined);
  const record: RecordSymbol = { declaration, table, fields: table?.recordFields ?? NONE, cells };
  registerCapture(scope, record);
  return record;
}

function valuesOf(scope: Scope, { table, declaration }: RecordSymbol): readonly ValueNode[] | undefined {
  // Without the key's type, it is not known which field the first value fills.
  const isReadable = table?.fields[0]?.model && !table.lostColumns && !isBroken(declaration);
  return isReadable ? fitValues(scope, table, declaration) : undefined;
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

import { error, firstOne, show } from '../../syntax/problem';
import { isValue } from '../inspect';
import { listed } from '../lookup';
import type { Cell } from '../model';
import type { FieldSymbol, RecordSymbol, Scope, TableSymbol } from '../symbols';
import { identityOf } from '../values/compare';
import { placeOfValue } from './fit';

export interface UniqueSet {
  readonly fields: readonly FieldSymbol[];
  readonly nullsNotDistinct?: boolean | undefined;
}

/** The records of a table by their values in some fields. Where a value is not known, it is not `complete`. */
interface Index {
  readonly records: Map<string, RecordSymbol>;
  complete: boolean;
}

/** By the positions of their fields. */
export type TableIndexes = Map<string, Index>;

/** No value holds a NUL. */
const NULL_IDENTITY = '\0';

/** Undefined if the cell can equal no other: NULL never does, and what raw SQL gives is not known. */
function cellIdentity(cell: Cell | undefined, { model }: FieldSymbol, nullsNotDistinct: boolean): string | undefined {
  if (cell === null) return nullsNotDistinct ? NULL_IDENTITY : undefined;
  if (!model || cell === undefined) return undefined;
  if (isValue(cell)) return identityOf(cell, model.type);
  return model.default?.kind === 'now' ? 'now' : undefined;
}

export function identitiesIn(
  { cells }: RecordSymbol,
  fields: readonly FieldSymbol[],
  nullsNotDistinct = false,
): string[] | undefined {
  const parts = fields.map((field) => cellIdentity(cells[field.index], field, nullsNotDistinct));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

/** The same text for records that have the same values in these fields. Undefined if they can equal no other's. */
export function identityIn(
  record: RecordSymbol,
  fields: readonly FieldSymbol[],
  nullsNotDistinct = false,
): string | undefined {
  const [only] = fields;
  if (only && fields.length === 1) return cellIdentity(record.cells[only.index], only, nullsNotDistinct);
  const parts = identitiesIn(record, fields, nullsNotDistinct);
  return parts && JSON.stringify(parts);
}

/** Whether the cell may hold a value that a reference gives: a mistake hides it, or Postgres computes it. */
function isUnknown(cell: Cell | undefined, { model }: FieldSymbol): boolean {
  return cell === undefined || (cell !== null && !isValue(cell) && model?.computed !== undefined);
}

export class Indexes {
  private readonly built = new Map<TableSymbol | undefined, TableIndexes>();

  constructor(private readonly scope: Scope) {}

  checkUnique(set: UniqueSet): void {
    this.build(set, (record, first) => this.reportRepeat(record, first, set.fields));
  }

  by(fields: readonly FieldSymbol[]): Index {
    return this.of(fields[0]?.owner).get(keyOf(fields)) ?? this.build({ fields });
  }

  /** Those that are built so far. */
  of(table: TableSymbol | undefined): TableIndexes {
    const indexes = this.built.get(table) ?? new Map<string, Index>();
    this.built.set(table, indexes);
    return indexes;
  }

  /** Takes over those of an earlier analysis, in which the table had the same cells. */
  adopt(table: TableSymbol, indexes: TableIndexes): void {
    this.built.set(table, indexes);
  }

  private build(
    { fields, nullsNotDistinct }: UniqueSet,
    onRepeat?: (record: RecordSymbol, first: RecordSymbol) => void,
  ): Index {
    const index: Index = { records: new Map(), complete: true };
    const table = fields[0]?.owner;
    for (const record of table?.records ?? []) {
      const identity = identityIn(record, fields, nullsNotDistinct);
      if (identity === undefined) {
        index.complete &&= !fields.some((field) => isUnknown(record.cells[field.index], field));
        continue;
      }
      const first = index.records.get(identity);
      if (first) onRepeat?.(record, first);
      else index.records.set(identity, record);
    }
    this.of(table).set(keyOf(fields), index);
    return index;
  }

  private reportRepeat(record: RecordSymbol, first: RecordSymbol, fields: readonly FieldSymbol[]): void {
    const [leading] = fields;
    if (!leading) return;
    const isKey = keyOf(fields) === keyOf(leading.owner.key);
    const names = listed(fields.map(({ name }) => name ?? ''));
    this.scope.problems.push(
      error(
        isKey ? 'duplicate-key' : 'not-unique',
        placeOfValue(record, leading),
        `Another record of ${show(leading.owner.model.name)} has the same ${names}.`,
        {
          hint: isKey
            ? 'Each record needs a key of its own.'
            : 'This value must be unique, because it is declared unique or a reference points to it.',
          related: firstOne(placeOfValue(first, leading)),
        },
      ),
    );
  }
}

function keyOf(fields: readonly FieldSymbol[]): string {
  return fields.map(({ index }) => index).join();
}

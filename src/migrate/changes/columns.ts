import type { Column, CompositeType, EnumType, Part } from '../../catalog/model';
import { nameKey } from '../../sql/names';
import { show } from '../../syntax/problem';
import type { Cast } from '../convert/cast';
import type { ColumnType } from '../convert/column-type';
import { convert, type Conversion } from '../convert/conversion';
import { relabel, type Relabelling } from '../convert/enum-values';
import { byName, mapBoth, type Both } from '../pairs';
import type { Spelling } from '../spelling';
import { isLiteral, isStringLiteral, mentionsAny, withRenamedValues } from './expressions';
import type { ColumnChange } from './model';
import { attributesOf, isSameCollation, type TypeChanges } from './types';

/** Compares the columns of one migration. */
export class ColumnComparer {
  /** The old names of the types that SQL can no longer rely on. */
  readonly changedTypes: ReadonlySet<string>;
  private readonly relabellings = new Map<string, Relabelling>();
  private helpers = 0;

  constructor(
    private readonly changes: TypeChanges,
    private readonly spell: Spelling,
  ) {
    this.changedTypes = new Set(changes.invalidated.map(byName));
  }

  compare(columns: Both<Column>): ColumnChange {
    const { old, new: column } = columns;
    const conversion = this.conversion(columns);
    const type = this.changes.types.old.resolve(old.type);
    const renamed = this.changes.changeOf(type.enum)?.renamed;
    const renamedValues = renamed?.size ? renamed : undefined;
    const oldDefault =
      renamedValues && old.default !== undefined && isStringLiteral(old.default)
        ? withRenamedValues(old.default, renamedValues, type.array)
        : old.default;
    // Postgres keeps an expression parsed, so the same text may have to be read again.
    const isStale =
      (conversion !== undefined && !conversion.widens) ||
      (old.default !== undefined &&
        !isLiteral(old.default) &&
        (renamedValues !== undefined || mentionsAny(old.default, this.changedTypes)));
    const isSame = isSameExpression({ old: oldDefault, new: column.default }, columns, this.spell);
    const hasValue = column.default !== undefined || (column.sequence !== undefined && !column.sequence.identity);
    return {
      ...columns,
      conversion,
      renamedValues,
      changesDefault: !isSame || (isStale && column.default !== undefined),
      fillsNulls: !old.notNull && column.notNull && hasValue,
    };
  }

  private conversion(
    columns: Both<Column>,
    helperName = (): string => `pg_temp.convert_items_${++this.helpers}`,
  ): Conversion | undefined {
    const texts = mapBoth(columns, ({ type }) => type);
    if (this.changes.keeps(texts)) return isSameCollation(columns) ? undefined : { keepsRows: true };
    const types = mapBoth(texts, (text, side) => this.changes.types[side].resolve(text));
    const labels = types.old.enum && this.relabelling(types.old.enum, types.new.enum);
    const conversion = convert({ columns, types, labels, byAttributes: this.byAttributes(types), helperName });
    return isSameCollation(columns) ? conversion : { ...conversion, widens: false };
  }

  private relabelling(from: EnumType, to: EnumType | undefined): Relabelling {
    const key = JSON.stringify([nameKey(from), to && nameKey(to)]);
    const labels = this.relabellings.get(key) ?? relabel(from, this.changes.changeOf(from), to);
    this.relabellings.set(key, labels);
    return labels;
  }

  /** Attributes are matched by name, and each value is read from its JSON. */
  private byAttributes({ old: { composite: from }, new: { composite: to, item } }: Both<ColumnType>): Cast | undefined {
    if (!from || !to) return undefined;
    const change = this.changes.changeOf(from);
    if (change?.new === to && !change.rebuilt) return { steps: [] };
    const steps = [(value: string): string => `jsonb_populate_record(NULL::${item.spelling}, to_jsonb(${value}))`];
    return { steps, ...this.attributeLosses({ old: from, new: to }) };
  }

  private attributeLosses(types: Both<CompositeType>): Omit<Cast, 'steps'> {
    const { kept, dropped } = attributesOf(types);
    const lossy = kept.filter((pair) => {
      const columns = mapBoth(pair, (attribute) => ({ ...attribute, notNull: false }));
      const enumeration = this.changes.types.old.resolve(pair.old.type).enum;
      return this.conversion(columns, () => '')?.loss ?? this.changes.changeOf(enumeration)?.removed.length;
    });
    const changes = [
      ...dropped.map(({ name }) => `The attribute ${show(name)} is dropped.`),
      ...lossy.map(({ old }) => `The attribute ${show(old.name)} is converted from its text, and may be rounded.`),
    ];
    return { changes, canFail: lossy.length > 0, needsUtc: true };
  }
}

export function isSameExpression(texts: Both<string | undefined>, parts: Both<Part>, spell: Spelling): boolean {
  if (texts.old === texts.new) return true;
  const { old, new: spelled } = mapBoth(
    texts,
    (sql, side) => sql && spell({ kind: 'expression', sql, side, part: parts[side] }),
  );
  return old === spelled;
}

/** Whether Postgres stores other values in it, or reads them as another type. */
export function isConverted({ conversion, carry }: ColumnChange): boolean {
  return conversion !== undefined || carry !== undefined;
}

/** The same, except for a type that only grows. */
export function isRetyped({ conversion, carry }: ColumnChange): boolean {
  return carry !== undefined || (conversion !== undefined && !conversion.widens);
}

import { postgresType } from '../../catalog/postgres/types';
import type { Enum, Field } from '../../schema/model';
import type { EnumChange } from '../changes/enums';
import type { Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import { convert, type Conversion } from './conversion';
import { relabel, type Relabelling } from './enum-values';
import { plainSpelling } from './native-types';

/** Finds the conversions of one migration's columns. */
export class Converter {
  private readonly relabellings = new Map<string, Relabelling>();
  private helpers = 0;

  constructor(
    private readonly match: Match,
    private readonly enumChanges: ReadonlyMap<Enum | undefined, EnumChange>,
  ) {}

  /** Gives nothing if the column keeps its type. */
  between(fields: Both<Field>): Conversion | undefined {
    const { lookups } = this.match;
    const [from, to] = [lookups.old.enumOf(fields.old), lookups.new.enumOf(fields.new)];
    const change = this.enumChanges.get(from);
    const keepsType =
      from || to
        ? change && change.new === to && !change.rebuilt && fields.old.array === fields.new.array
        : isSameType(fields);
    if (keepsType) return undefined;
    return convert(fields, from && this.relabelling(from, to), () => `pg_temp.convert_items_${++this.helpers}`);
  }

  private relabelling(from: Enum, to: Enum | undefined): Relabelling {
    const key = JSON.stringify([from.name, to?.name]);
    const labels = this.relabellings.get(key) ?? relabel(from, this.enumChanges.get(from), to);
    this.relabellings.set(key, labels);
    return labels;
  }
}

function isSameType(fields: Both<Field>): boolean {
  const [from, to] = [postgresType(fields.old), postgresType(fields.new)];
  return from === to || plainSpelling(from) === plainSpelling(to);
}

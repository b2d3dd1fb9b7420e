import type { Report } from '../../emit/target';
import { matchSchemas } from '../../migrate/schemas/match';
import type { Schema } from '../../schema/model';
import type { Scope } from '../../schema/symbols';
import { show, type Span } from '../../syntax/problem';
import { normalize } from '../../syntax/quoting';
import type { OpenSchema } from '../open-schema';
import { declaringSpan, nameOf } from '../symbols';
import type { FileEdits } from './edits';
import { hintEdits, hintOf, type Stored } from './hint-lines';
import type { NewNames } from './new-names';
import { RenameRefusal } from './refusal';

/** A part of what the history has built. */
interface Forerunner {
  readonly name: string;
  readonly sqlName: string;
}

const SILENT: Report = { error: () => undefined, warning: () => undefined };

/**
 * Keeps each part of a schema paired with the same part of its history through a rename. It asks the matcher of
 * `migrate new` before and after, so it has no rules of its own for which hints are applied or needed.
 */
export class HistoryHints {
  private readonly items: readonly Stored[];
  private readonly before: readonly (Forerunner | undefined)[];

  constructor(
    private readonly schema: OpenSchema,
    private readonly built: Schema,
    private readonly names: NewNames,
  ) {
    this.items = itemsOf(schema.scope);
    this.before = forerunnersIn(schema, built);
  }

  knows(item: Stored): boolean {
    return this.items.some((each, index) => this.before[index] && declaringSpan(each) === declaringSpan(item));
  }

  /** `kept` holds those that get a `sqlName@`. The user is told to remove that later, and then the hint is needed. */
  addTo(edits: FileEdits, kept: ReadonlySet<Span>): void {
    const { schema, names } = this;
    const earlier = new Map<Stored, string>();
    for (const [index, item] of this.items.entries()) {
      const old = this.before[index];
      if (!old || names.of(item) === nameOf(item)) continue;
      const movesInSql = item.kind === 'value' || names.inSql(item) !== undefined;
      if (hintOf(item) !== undefined || (names.isRenamed(item) && movesInSql) || kept.has(declaringSpan(item)))
        earlier.set(item, old.name);
    }
    const write = (into: FileEdits): FileEdits => {
      for (const edit of hintEdits(schema, earlier, (entity) => names.of(entity))) into.replace(schema, edit);
      return into;
    };
    // Derived names, and those that stay the same in SQL, mostly follow without a hint.
    for (const [item, old] of this.lostBy(write(edits.copy())))
      if (names.of(item) !== nameOf(item)) earlier.set(item, old.name);
    write(edits);
  }

  check(edits: FileEdits): void {
    const [lost] = this.lostBy(edits);
    if (lost)
      throw new RenameRefusal(
        `After this rename, the next migration could not find ${show(lost[1].name)}, even with was@. Run cts migrate new first.`,
      );
  }

  private lostBy(edits: FileEdits): [Stored, Forerunner][] {
    const after = forerunnersIn(this.schema.withFiles(edits.results()), this.built);
    return this.items.flatMap((item, index): [Stored, Forerunner][] => {
      const [old, now] = [this.before[index], after[index]];
      return old && (old.name !== now?.name || old.sqlName !== now.sqlName) ? [[item, old]] : [];
    });
  }
}

/** A rename changes neither their number nor their order. */
function itemsOf({ enums, tables }: Scope): Stored[] {
  return [
    ...enums.flatMap((owner): Stored[] => [
      owner,
      ...owner.declaration.values.map((node) => ({ kind: 'value', owner, node }) as const),
    ]),
    ...tables.filter(({ model }) => !model.external).flatMap((table): Stored[] => [table, ...table.fields]),
  ];
}

function forerunnersIn({ analysis, scope }: OpenSchema, built: Schema): (Forerunner | undefined)[] {
  const { tables, enums, fields, values } = matchSchemas({ old: built, new: analysis.schema }, SILENT);
  const oldValues = new Map(
    Array.from(values, ([type, pairs]) => [
      enums.newOf(type),
      new Map(Array.from(pairs, ([old, value]) => [normalize(value), { name: old, sqlName: old }])),
    ]),
  );
  return itemsOf(scope).map((item) => {
    if (item.kind === 'value') return oldValues.get(item.owner.model)?.get(normalize(nameOf(item)));
    if (item.kind === 'field') return fields.oldOf(item.model);
    return item.kind === 'enum' ? enums.oldOf(item.model) : tables.oldOf(item.model);
  });
}

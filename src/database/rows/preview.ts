import { createEnum, createExtension } from '../../catalog/ddl/objects';
import { createComposite, createDomain } from '../../catalog/ddl/types';
import type { Column, Table } from '../../catalog/model';
import type { Changes, ColumnChange, TableChange } from '../../migrate/changes/model';
import { isRoutine } from '../../migrate/changes/routines';
import { byName, indexBy } from '../../migrate/pairs';
import { nameOf, namesIn, tokensOf } from '../../sql/lexer';
import { nameKey, qualify, type QualifiedName } from '../../sql/names';
import { enclose, quoteName, quotePath, quoteText } from '../../sql/quote';

/** The column that has a row's key, as text. */
export const KEY = 'cts_key';

/** Thrown where rows depend on a step that cannot be imitated. */
export class CannotPreview extends Error {}

/**
 * Writes queries that show a table's rows as the plan would leave them, without running the plan. The types and the
 * functions that it makes or changes are imitated by temporary ones.
 */
export class Preview {
  /** The statements that make those. One may need a later one, and some may fail. */
  readonly setup: string[];
  private readonly temporary: ReadonlySet<string>;
  private readonly tables: ReadonlyMap<string, TableChange>;

  constructor(private readonly changes: Changes) {
    const { enums, domains, composites, objects, extensions, tables } = changes;
    const isSame = (a: QualifiedName, b: QualifiedName): boolean => nameKey(a) === nameKey(b);
    const made = {
      enums: [
        ...enums.added,
        ...enums.kept.flatMap((each) =>
          each.rebuilt || each.added.size + each.renamed.size > 0 || !isSame(each.old, each.new) ? each.new : [],
        ),
      ],
      domains: [
        ...domains.added,
        ...domains.kept.flatMap((each) =>
          each.rebuilt ||
          each.checks.added.length + each.checks.dropped.length > 0 ||
          each.old.notNull !== each.new.notNull
            ? each.new
            : [],
        ),
      ],
      composites: [...composites.added, ...composites.kept.flatMap((each) => (each.rebuilt ? each.new : []))],
      routines: [...objects.added, ...objects.kept.flatMap((each) => (each.isRedefined ? each.new : []))].filter(
        isRoutine,
      ),
    };
    this.temporary = new Set(
      [
        ...made.enums,
        ...made.domains,
        ...made.composites,
        ...made.routines.flatMap(({ address }) => address ?? []),
      ].map(nameKey),
    );
    this.tables = indexBy(tables.kept, (change) => nameKey(change.new));
    const helpers = tables.kept.flatMap(({ columns }) =>
      columns.kept.flatMap(({ conversion }) => conversion?.helper ?? []),
    );
    this.setup = [
      ...extensions.added.map(createExtension),
      ...[
        ...made.enums.map((type) => createEnum({ ...type, comment: undefined })),
        ...made.routines.map(({ sql }) => sql),
        ...made.domains.map((domain) =>
          createDomain({ ...domain, checks: domain.checks.filter(({ notValid }) => !notValid) }),
        ),
        ...made.composites.map(createComposite),
      ].map((sql) => this.imitated(sql)),
      ...helpers.map(
        ({ name, query, returns }) =>
          `CREATE FUNCTION ${name}(anyelement) RETURNS ${this.type(returns)} LANGUAGE sql STRICT AS ${quoteText(this.imitated(query))}`,
      ),
    ];
  }

  /** With each type and function that is imitated in `pg_temp`. A column of such a name stays as it is. */
  imitated(sql: string): string {
    if (this.temporary.size === 0) return sql;
    const tokens = tokensOf(sql);
    const text = (index: number): string => (tokens[index] ? sql.slice(tokens[index].start, tokens[index].end) : '');
    let [result, copied] = ['', 0];
    for (const [index, token] of tokens.entries()) {
      const first = text(index - 1) === '.' ? index - 2 : index;
      const path = tokens.slice(Math.max(first, 0), index + 1).flatMap((each) => nameOf(sql, each) ?? []);
      const isUse = text(index + 1) === '(' || /^(:|as|type|domain|returns)$/i.test(text(first - 1));
      if (
        !isUse ||
        text(index + 1) === '.' ||
        nameOf(sql, token) === undefined ||
        !this.temporary.has(nameKey(qualify(path)))
      )
        continue;
      result += `${sql.slice(copied, tokens[first]?.start)}pg_temp.${text(index)}`;
      copied = token.end;
    }
    return result + sql.slice(copied);
  }

  type(type: string): string {
    return this.imitated(`::${type}`).slice(2);
  }

  changeOf(table: QualifiedName): TableChange | undefined {
    return this.tables.get(nameKey(table));
  }

  /** A subquery with `KEY` and those of the new table's columns that have these names. */
  rows(change: TableChange, names: readonly string[], isOnly: boolean): string {
    const wanted = change.new.columns.filter(({ name }) => names.includes(name));
    const isStored = (column: Column): boolean => !column.computed || this.keepsFormula(change, column);
    const formulas = wanted.filter((column) => !isStored(column));
    const read = formulas.flatMap(({ computed }) => namesIn(computed?.expression ?? ''));
    const stored = change.new.columns.filter(
      (column) => isStored(column) && (wanted.includes(column) || read.includes(column.name)),
    );
    const kept = indexBy(change.columns.kept, (each) => byName(each.new));
    const values = stored.map(
      (column) => `${this.valueOf(column, kept.get(column.name))} AS ${quoteName(column.name)}`,
    );
    const inner = `(SELECT ${[KEY, ...values].join(', ')} FROM ${this.before(
      change,
      stored.flatMap(({ name }) => kept.get(name) ?? []),
      isOnly,
    )} t)`;
    const computed = formulas.map(
      ({ name, type, computed }) =>
        `CAST(${this.imitated(enclose(computed?.expression ?? ''))} AS ${this.type(type)}) AS ${quoteName(name)}`,
    );
    return computed.length > 0 ? `(SELECT *, ${computed.join(', ')} FROM ${inner} t)` : inner;
  }

  /** A subquery with `KEY` and these columns under their new names, as the steps that convert them find them. */
  before({ old }: TableChange, columns: readonly ColumnChange[], isOnly: boolean): string {
    const values = columns.map((each) => `${this.relabelled(each.old)} AS ${quoteName(each.new.name)}`);
    const only = isOnly && old.partitionBy === undefined ? 'ONLY ' : '';
    return `(SELECT ${[`${keyOf(old)} AS ${KEY}`, ...values].join(', ')} FROM ${only}${quotePath(old)} t)`;
  }

  /** What a column holds once it is converted, before it is assigned to its new type. */
  converted({ old, new: column, conversion, carry }: ColumnChange): string {
    if (carry) throw new CannotPreview();
    if (conversion?.using !== undefined) return this.imitated(conversion.using);
    const isImitated = this.type(column.type) !== column.type && this.changes.types.old.resolve(old.type).enum;
    return quoteName(column.name) + (isImitated ? '::text' : '');
  }

  private keepsFormula({ columns }: TableChange, column: Column): boolean {
    return columns.kept.some(
      (each) => each.new === column && each.old.computed?.expression === column.computed?.expression,
    );
  }

  private valueOf(column: Column, change: ColumnChange | undefined): string {
    const cast = (sql: string): string => `CAST(${enclose(sql)} AS ${this.type(column.type)})`;
    const given =
      column.default ??
      this.changes.types.new.resolve(column.type).domains.find((domain) => domain.default !== undefined)?.default;
    const fresh = this.imitated(given ?? 'NULL');
    if (column.sequence && (!change || change.fillsNulls)) throw new CannotPreview();
    if (!change) return cast(fresh);
    return change.fillsNulls
      ? `coalesce(${cast(this.converted(change))}, ${cast(fresh)})`
      : cast(this.converted(change));
  }

  /** The values of an enum are renamed before anything is converted. */
  private relabelled({ name, type }: Column): string {
    const column = `t.${quoteName(name)}`;
    const { enum: own, array } = this.changes.types.old.resolve(type);
    const change = own && this.changes.enums.kept.find(({ old }) => old === own);
    const labels = change ? [...change.renamed, ...change.merged] : [];
    if (labels.length === 0) return column;
    const cases = labels.map(([old, label]) => `WHEN ${quoteText(old)} THEN ${quoteText(label)}`).join(' ');
    const relabel = (value: string): string => `CASE ${value}::text ${cases} ELSE ${value}::text END`;
    return array
      ? `CASE WHEN ${column} IS NOT NULL THEN ARRAY(SELECT ${relabel('item')} FROM unnest(${column}) item) END`
      : relabel(column);
  }
}

/** `id = '7'`. A table without a key has only the row's place. */
function keyOf({ constraints: [key] }: Table): string {
  const columns = key?.kind === 'primary key' ? key.elements.flatMap(({ column }) => column ?? []) : ['ctid'];
  return showValues(columns.map((name) => [name, `t.${quoteName(name)}`]));
}

const LONGEST_VALUE = 60;

/** SQL for a text such as `email = 'a@b', org = NULL`. */
export function showValues(values: readonly (readonly [label: string, sql: string])[]): string {
  const shown = values.map(
    ([label, sql]) => `${quoteText(`${label} = `)} || quote_nullable(left(${enclose(sql)}::text, ${LONGEST_VALUE}))`,
  );
  return shown.length > 0 ? `concat_ws(', ', ${shown.join(', ')})` : 'NULL';
}

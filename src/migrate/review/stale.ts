import type { Part, SqlObject } from '../../catalog/model';
import { nameOf, namesIn, stringOf, tokensOf } from '../../sql/lexer';
import { isSameName } from '../../sql/names';
import { show } from '../../syntax/problem';
import { sqlWithEnums } from '../changes/enums';
import { valuesIn } from '../changes/expressions';
import type { Changes, TableChange } from '../changes/model';
import { bodyOf, isRoutine } from '../changes/routines';
import { byName } from '../pairs';
import type { Objection, Step } from '../step';
import { findStaleBodies } from './stale-bodies';
import { showObject, showPart } from './wording';

type Note = (part: Part, message: string, hint: string) => void;

/** Finds the SQL of the new catalog that still names something which is renamed or dropped. */
export function findStaleSql(changes: Changes, steps: readonly Step[]): Map<Part, Objection> {
  const found = new Map<Part, Objection>();
  if (steps.length === 0) return found;
  const note: Note = (part, message, hint) => {
    if (!found.has(part)) found.set(part, { kind: 'stale-check', side: 'new', origin: part.origin, message, hint });
  };
  for (const change of changes.tables.kept) noteColumns(change, changes, note);
  for (const [routine, message] of findStaleBodies(changes, steps))
    note(routine, message, 'It would fail only when it runs. Edit it to match.');
  noteValues(changes, note);
  return found;
}

function noteColumns({ old, new: table }: TableChange, changes: Changes, note: Note): void {
  const present = new Set(table.columns.map(byName));
  const gone = old.columns.map(byName).filter((name) => !present.has(name));
  if (gone.length === 0) return;
  const check = (part: Part, what: string, names: readonly string[], hint: string): void => {
    const missing = gone.find((name) => names.includes(name));
    if (missing !== undefined)
      note(part, `${what} names ${show(missing)}, a column that ${showPart(table, changes)} no longer has.`, hint);
  };
  const edit = 'A rename does not update SQL that you wrote. Edit it to match the table.';
  for (const part of table.constraints)
    if (part.kind === 'check' && part.column === undefined) check(part, 'This check', namesIn(part.expression), edit);

  const { objects, tables } = changes.catalogs.new;
  const reads = ({ needs }: SqlObject): boolean =>
    needs.some((need) => need.space === 'relation' && isSameName(need, table));
  const triggers = objects.filter((object) => object.address?.kind === 'TRIGGER' && reads(object));
  const views = objects.flatMap((object) =>
    object.address?.kind.endsWith('VIEW') && reads(object)
      ? { name: object.address.name, has: namesIn(object.sql) }
      : [],
  );
  const oldTexts = new Set(changes.catalogs.old.objects.map(({ sql }) => sql));
  for (const object of objects) {
    const { address, mentions, sql } = object;
    const what = `The ${showObject(object)}`;
    const isFired =
      address &&
      triggers.some(({ needs }) => needs.some((need) => need.space === 'function' && isSameName(need, address)));
    const named = new Set([...mentions, ...object.needs.map(byName)]);
    // The name may well mean a column of another table that it reads.
    const qualified = named.has(table.name) ? qualifiedColumns(object, table.name) : [];
    const isElsewhere = (name: string): boolean =>
      !qualified.includes(name) &&
      tables.some((other) => named.has(other.name) && other.columns.some((column) => column.name === name));
    if (isRoutine(object) && mentions.length > 0) {
      // A view may keep the old name as an alias.
      const through = views.filter(({ name }) => named.has(name));
      const isOfTable = (name: string): boolean =>
        named.has(table.name) || (through.length > 0 && !through.some(({ has }) => has.includes(name)));
      const names = isFired ? mentions : mentions.filter((name) => isOfTable(name) && !isElsewhere(name));
      check(
        object,
        what,
        names,
        'Postgres does not check the body of a function, so it would fail only when it runs. Edit it to match the table.',
      );
    } else if (reads(object) && oldTexts.has(sql)) {
      // A trigger may pass a column's name to its function.
      const names = [...namesIn(sql), ...(triggers.includes(object) ? valuesIn(sql) : [])];
      check(
        object,
        what,
        names.filter((name) => !isElsewhere(name)),
        edit,
      );
    }
  }
}

/** The names that follow the table's name or one of its aliases and a dot, as `title` does in `b.title FROM book b`. */
function qualifiedColumns(object: SqlObject, table: string): string[] {
  const body = object.mentions.length > 0 ? bodyOf(object.sql) : undefined;
  const sql = body ? stringOf(object.sql, body) : object.sql;
  const words = tokensOf(sql).map((token) => nameOf(sql, token) ?? sql.slice(token.start, token.end));
  const aliases = words.flatMap((word, index) =>
    word === table ? [word, words[index + (words[index + 1] === 'as' ? 2 : 1)]] : [],
  );
  return words.filter((_, index) => words[index - 1] === '.' && aliases.includes(words[index - 2]));
}

function noteValues(changes: Changes, note: Note): void {
  const gone = new Map(
    changes.enums.kept.flatMap((change) => {
      const present = new Set(change.new.values);
      const values = change.old.values.filter((value) => !present.has(value));
      return values.length > 0 ? [[change.new, { values: new Set(values), renamed: change.renamed }] as const] : [];
    }),
  );
  if (gone.size === 0) return;
  for (const { sql, enums, part } of sqlWithEnums(changes.catalogs.new, changes.types.new)) {
    const texts = valuesIn(sql);
    for (const enumeration of enums) {
      const { values, renamed } = gone.get(enumeration) ?? {};
      const value = texts.find((text) => values?.has(text) && !enums.some((other) => other.values.includes(text)));
      if (value === undefined) continue;
      const successor = renamed?.get(value);
      const hint =
        successor === undefined
          ? 'Edit it to match the enum.'
          : `A rename does not update SQL that you wrote. Write ${show(successor)} instead.`;
      note(part, `This SQL names ${show(value)}, a value that ${showPart(enumeration, changes)} no longer has.`, hint);
    }
  }
}

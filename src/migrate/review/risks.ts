import { uniqueFieldSets } from '../../emit/sql/indexed';
import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import type { Enum, Field } from '../../schema/model';
import { show } from '../../syntax/problem';
import { keepsTarget, type Part } from '../changes/parts';
import { namesIn } from '../changes/raw-sql';
import type { Changes, TableChange } from '../changes/schema';
import type { Match } from '../match/schemas';
import { isStricter } from './bounds';
import { showField } from './wording';

type Warn = (subject: Subject, message: string, hint: string) => void;

const MEND_FIRST = 'Mend such rows before you run it.';

/** Warns of each change that rows in the database can stop. */
export function reportRisks({ match, tables, enums }: Changes, report: Report): void {
  const warn: Warn = (subject, message, hint) => report.warning('may-fail', subject, message, hint);
  const shrunk = new Map<Enum | undefined, Enum>(
    enums.filter(({ removed, merged }) => removed.length > merged.size).map((change) => [change.old, change.new]),
  );
  for (const change of tables) {
    warnOfRequired(change, warn);
    for (const { old, new: field } of change.columns) {
      const enumeration = shrunk.get(match.lookups.old.enumOf(old));
      if (!enumeration || enumeration !== match.lookups.new.enumOf(field) || !field.required || old.array) continue;
      const message = `${showField(change.new.table, field)} is required, so the migration fails if a row has a removed value of ${show(enumeration.name)}.`;
      warn(field, message, MEND_FIRST);
    }
    // The default that a row gets must pass the constraints that stay, too.
    const filled = new Set(change.columns.filter(({ fillsNulls }) => fillsNulls).map((column) => column.new));
    const retried = filled.size > 0 ? change.parts.kept.map((part) => part.new) : [];
    for (const part of [
      ...change.parts.added,
      ...retried.filter(({ fields }) => fields.some((field) => filled.has(field))),
    ])
      warnOfPart(part, { match, change, filled }, warn);
    warnOfRawChecks(change, filled, report);
  }
}

function warnOfRequired({ new: { table }, addedFields, columns }: TableChange, warn: Warn): void {
  for (const field of addedFields) {
    if (!field.required || hasValues(field)) continue;
    const message = `${showField(table, field)} is new and required but has no default, so the migration fails if the table has rows.`;
    warn(field, message, 'Give it a default, or fill it first and make it required in a later migration.');
  }
  for (const { old, new: field, fillsNulls } of columns) {
    if (old.required || !field.required || fillsNulls) continue;
    const message = `${showField(table, field)} becomes required, so the migration fails if a row has no value for it.`;
    warn(field, message, 'Fill it first, or give it a default for those rows to take.');
  }
}

function hasValues(added: Field): boolean {
  return added.generated || added.default !== undefined;
}

interface Situation {
  readonly match: Match;
  readonly change: TableChange;
  readonly filled: ReadonlySet<Field>;
}

function warnOfPart(part: Part, situation: Situation, warn: Warn): void {
  const { match, change, filled } = situation;
  const [field] = part.fields;
  // A new column without a default holds only NULL, which passes every constraint.
  if (!field || part.fields.some((one) => !match.fields.oldOf(one) && !hasValues(one))) return;
  const old = match.fields.oldOf(field);
  const name = showField(change.new.table, field);
  if (part.kind === 'unique' && !isUniqueAlready(part.fields, situation)) {
    const names = part.fields.map((one) => showField(change.new.table, one)).join(' and ');
    warn(field, `The migration fails if two rows have the same ${names}.`, MEND_FIRST);
  } else if (part.kind === 'foreign key' && (!old || filled.has(field) || !keepsTarget(match, { old, new: field }))) {
    const message = `The migration fails if a row's ${name} matches no row of ${show(field.reference?.table ?? '')}.`;
    warn(field, message, MEND_FIRST);
  } else if (part.kind === 'check') {
    // The compiler has checked a default that is a plain value.
    const getsUnknown = (!old || filled.has(field)) && field.default?.kind !== 'value';
    if (getsUnknown || (old && isStricter({ old, new: field })))
      warn(field, `The migration fails if a row's ${name} is outside its limits.`, MEND_FIRST);
  }
}

function isUniqueAlready(fields: readonly Field[], { match, change, filled }: Situation): boolean {
  if (fields.some((field) => field.generated && !match.fields.oldOf(field))) return true;
  const olds = new Set(fields.filter((field) => !filled.has(field)).map((field) => match.fields.oldOf(field)));
  return uniqueFieldSets(change.old.table).some((set) => set.every((field) => olds.has(field)));
}

function warnOfRawChecks(change: TableChange, filled: ReadonlySet<Field>, report: Report): void {
  const { table, constraints } = change.new;
  if (table.checks.length === 0) return;
  const added = new Set(change.parts.added);
  const present = new Set(table.fields.map(({ sqlName }) => sqlName));
  const gone = change.old.table.fields.filter(({ sqlName }) => !present.has(sqlName));
  const parts = constraints.filter(({ fields }) => fields.length === 0);
  table.checks.forEach((text, index) => {
    const subject = { owner: table, annotation: 'check', text };
    const names = namesIn(text);
    const missing = gone.find(({ sqlName }) => names.has(sqlName));
    const part = parts[index];
    if (missing) {
      const message = `This check names ${show(missing.sqlName)}, a column that ${show(table.name)} no longer has.`;
      report.warning('stale-check', subject, message, 'Raw SQL does not follow a rename. Edit it to match the table.');
    } else if ((part && added.has(part)) || [...filled].some(({ sqlName }) => names.has(sqlName))) {
      const message = `The migration fails if a row of ${show(table.name)} does not pass the check ${show(text)}.`;
      report.warning('may-fail', subject, message, MEND_FIRST);
    }
  });
}

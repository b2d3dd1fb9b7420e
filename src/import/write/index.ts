import type { Catalog } from '../../catalog/model';
import { nameKey } from '../../sql/names';
import { show } from '../../syntax/problem';
import { changed, leftOut, Notes, placeOf, type Note } from '../notes';
import type { Data } from '../rows';
import { documentLines } from './document';
import { FORM, type Draft } from './draft';
import { factsOf } from './facts';
import { describe, Forms, placeOfPart } from './forms';
import { declaresAllColumns, withInheritedChecks } from './inherited';
import { fitToRows } from './keep-rows';
import { Lookup } from './lookup';
import { nameAll } from './names';
import { mentionsIn } from './part-names';
import { notePrerequisites } from './prerequisites';
import { faultsIn, type Fault } from './verify';

export type Written = { readonly text: string; readonly notes: Note[] } | { readonly failure: string };

const MOST_ATTEMPTS = 12;

/**
 * A catalog in the normal form, with its rows, as CTS. The text is compiled again and compared with the catalog. What does
 * not come back unchanged is said more literally, and in the end as an SQL line. A note tells of any difference that is left.
 * Without `hasNames`, the names of constraints, indexes and sequences are left out where nothing refers to them.
 */
export async function writeCatalog(given: Catalog, data: Data, hasNames: boolean): Promise<Written> {
  const notes = new Notes();
  const lookup = new Lookup(withInheritedChecks(fitToRows(given, data, notes)));
  notePrerequisites(lookup, notes);
  // No line can give such a name and still run on Postgres 17 and older.
  for (const column of hasNames ? given.tables.flatMap(({ columns }) => columns) : [])
    if (column.notNullName !== undefined)
      notes.addOnce(changed(placeOf(column), 'This NOT NULL gets the name that Postgres derives for it.'));
  const facts = factsOf(lookup, hasNames);
  const isMentioned = hasNames ? undefined : mentionsIn(lookup.catalog);
  const forms = new Forms(lookup, notes);
  const { formOf } = forms;
  for (let attempt = 1; ; attempt++) {
    const { tables, enums } = lookup.catalog;
    const draft: Draft = {
      lookup,
      data,
      names: nameAll(
        tables.filter(
          (table) => formOf(table) < FORM.sql && table.columns.length > 0 && declaresAllColumns(lookup, table),
        ),
        enums.filter((type) => formOf(type) < FORM.sql && type.values.length > 0),
      ),
      notes: new Notes(),
      formOf,
      keepsName: ({ name, comment }) => !isMentioned || comment !== undefined || isMentioned(name),
    };
    const lines = documentLines(draft);
    const text = lines.map((line) => `${line.text}\n`).join('');
    const wanted = facts.filter(
      ({ part, table }) => formOf(part) < FORM.leftOut && (!table || formOf(table) < FORM.leftOut),
    );
    const faults = await faultsIn(lines, text, wanted, hasNames, lookup);
    const errors = faults.filter(({ kind }) => kind === 'error');
    const fatal = errors.find(({ part }) => !part);
    if (!fatal && attempt < MOST_ATTEMPTS && forms.retreat(faults.filter(({ silence }) => !silence))) continue;
    if (errors[0]) return { failure: (fatal ?? errors[0]).reason };
    for (const { kind, part } of faults)
      if (kind === 'difference') notes.addOnce(changed(placeOfPart(part), `${describe(part)} differs in the result.`));
    for (const table of tables)
      if (data.tables.has(nameKey(table)) && !draft.names.types.has(table))
        notes.add(leftOut(placeOf(table), `Each row of ${show(table.name)}`, 'only a table line can have records'));
    return { text: silenced(text, faults), notes: [...notes.all(), ...draft.notes.all()] };
  }
}

/** What looks like a mistake in a file that a person wrote is here just what the database has. */
function silenced(text: string, faults: readonly Fault[]): string {
  let [result, copied] = ['', 0];
  for (const { span, text: replacement } of faults
    .flatMap(({ silence }) => silence ?? [])
    .sort((a, b) => a.span.start - b.span.start)) {
    if (span.start < copied) continue;
    result += text.slice(copied, span.start) + replacement;
    copied = span.end;
  }
  return result + text.slice(copied);
}

// Schemas in an editor, each with the file that is open and the keystrokes that are typed into it.
import { ctsRecords, ctsSqlParts, ctsTables, keystroke, times, typedAt } from './workloads.mjs';

const VERSION_2 = 'ctsVersion@ 2\n';
const RECORDS = 20_000;

/** A letter that is typed at the end of some text's first occurrence, and deleted again. */
const typingAfter = (text, wanted) => {
  const lines = text.slice(0, text.indexOf(wanted) + wanted.length).split('\n');
  const start = { line: lines.length - 1, character: lines.at(-1).length };
  return (number) => typedAt(start, number);
};

const typingIn = (files, wanted) => ({ files, open: 'main.cts', edit: typingAfter(files['main.cts'], wanted) });
const inKeys = (files, open, tables) => ({ files, open, edit: (number) => keystroke(number, tables) });

function inTwentyFiles() {
  const lines = ctsTables(1000).split(/^/m);
  const parts = times(20, (index) => [`part${index}.cts`, lines.slice(index * 50, index * 50 + 50).join('')]);
  const main = `${VERSION_2}include@ ${parts.map(([name]) => name).join(', ')}\n`;
  return inKeys({ 'main.cts': main, ...Object.fromEntries(parts) }, 'part0.cts', 50);
}

/** The same records as rows of a CSV file. */
function withCsv(rules = '') {
  const [tables, ...rows] = ctsRecords(RECORDS).split('Item+ ');
  return {
    'main.cts': `${VERSION_2}${ctsTables(10)}${tables}Item.records@ items.csv\n${rules}`,
    'items.csv': `OwnerId,Code,Name,Notes,Kind,Amount,Price,Created,Active,Opens\n${rows.join('').replace(/, (?!quoted)/g, ',')}`,
  };
}

const withRecords = () => ({ 'main.cts': ctsTables(10) + ctsRecords(RECORDS) });
const withSql = () => ({ 'main.cts': VERSION_2 + ctsTables(1000) + ctsSqlParts(100) });

/** By the name of their rows. */
export const EDITS = {
  'in 1,000 tables': () => inKeys({ 'main.cts': ctsTables(1000) }, 'main.cts', 1000),
  'in 1,000 tables of version 2': () => inKeys({ 'main.cts': ctsTables(1000) + VERSION_2 }, 'main.cts', 1000),
  'in 1,000 tables in 20 files': inTwentyFiles,
  'in one of 100 views, beside 1,000 tables': () => typingIn(withSql(), 'create view "View0'),
  'in a table above 20,000 records': () => inKeys(withRecords(), 'main.cts', 10),
  'in the table that 20,000 records link to': () => typingIn(withRecords(), 'Owner> Id%, Name'),
  'in a table beside 20,000 CSV rows': () => typingIn(withCsv(), 'Title'),
  'beside the same rows with a check and a unique field': () =>
    typingIn(withCsv('Item.check@ Price >= 0 and Amount < 1000000\nItem.unique@ Code\n'), 'Title'),
};

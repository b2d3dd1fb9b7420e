import { lines } from './compile';
import type { Random } from './random';

const HEAD = lines('ctsVersion@ 2', 'naming@ snake_case', 'extension@ citext');

const LINES = [
  'State? open, done',
  'Stamps= Made:timestamptz!=now, Seen:timestamptz',
  'Stamps.Seen.onUpdate@ now',
  'Org> Id%, Slug:citext!, Mail:email, ...Stamps',
  'Org.unique@ Slug where Seen is null',
  'Org.Id.identity@ always (start with 5)',
  'Task> Id%, {Org!, ~State=open, Qty%, "Unit Price"$, Total$, ...Stamps',
  'Task.Total.computed@ Qty * "Unit Price"',
  "Task.check@ sane: qty > 0 or State = 'done'",
  'Task.index@ abs(Qty) desc include (State)',
  'Log> -, Owner%, Item%, Line',
  'Log.primaryKey@ Owner, Line',
  'Log.foreignKey@ Owner, Item references Task(OrgId, Id) on delete cascade',
  'Log.Line.sqlName@ body',
  'Person> Id:uuid\nPerson.external@ true',
  'Org+ acme|acme\nTask+ [acme], done, 1, 2.50',
  '| CREATE DOMAIN email AS text;',
  "| CREATE POLICY own ON task USING (org_id = 1 AND state <> 'done');",
];

const SQL = lines(
  'CREATE VIEW busy AS',
  '  SELECT o.slug, count(*) AS n FROM org o JOIN task ON task.org_id = o.id GROUP BY o.slug;',
  'CREATE FUNCTION most() RETURNS bigint LANGUAGE sql AS $$ SELECT max(qty) FROM task $$;',
);

/** A schema that uses much of version 2, with its lines spread over files at random. */
export function spreadSchema(random: Random): Record<string, string> {
  const parts = {
    'main.cts': ['include@ a.cts', 'include@ views.sql'],
    'a.cts': ['include@ sub/b.cts'],
    'sub/b.cts': random.oneIn(2) ? ['include@ ../a.cts'] : [],
  };
  for (const line of LINES) {
    const part = random.pick(Object.values(parts));
    part.splice(random.below(part.length + 1), 0, line);
  }
  const files = Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, lines(...part)]));
  const second = random.oneIn(2) ? { 'other.cts': `${HEAD}Extra> Id%, {Org\ninclude@ main.cts\n` } : {};
  return { ...files, 'main.cts': HEAD + files['main.cts'], 'views.sql': SQL, ...second };
}

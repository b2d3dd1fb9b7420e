import { v2 } from './version-2';

/** Whether a stage of a script reads a whole table while it holds a lock that stops writers. */
export const blocksWhileScanning = (script: string) =>
  script
    .split(/^(?:BEGIN|COMMIT|.* CONCURRENTLY .*);$/m)
    .some((stage) => /^-- (Scan|Rewrite):/m.test(stage) && /^-- Lock: .* blocks /m.test(stage));

const TREE = 'Tree> Id%, Code';
const NEST = 'Nest> Id%, Name, Eggs%';
const ROWS: [string, string] = [
  `INSERT INTO "Tree" VALUES (1, 'a'); INSERT INTO "Nest" VALUES (1, 'a', 1), (2, 'b', 1)`,
  'SELECT "Id" FROM "Nest" ORDER BY 1',
];
const LOG = `Log> -, Day%!, Note, TreeId% ;; Log.partitionBy@ range (Day)
| CREATE TABLE early PARTITION OF "Log" FOR VALUES FROM (0) TO (9);
| CREATE TABLE late PARTITION OF "Log" DEFAULT PARTITION BY LIST ("Day");
| CREATE TABLE later PARTITION OF late DEFAULT;`;

const change = (name: string, old: string, next: string, rows = ROWS) => {
  const whole = (lines: string) => v2(lines, ...[TREE, NEST].filter((line) => !lines.includes(line.slice(0, 5))));
  return { name, old: whole(old), next: whole(next), rows };
};
const onLog = (name: string, next: string) =>
  change(name, LOG, next, [
    `${ROWS[0]}; INSERT INTO "Log" VALUES (1, 'a', 1), (20, 'b', 1)`,
    'SELECT count(*) FROM "Log"',
  ]);

export const ONLINE_CHANGES = [
  change('an index', '', 'Nest.index@ lower(Name) desc include (Eggs) where Eggs > 0'),
  change('an index that keeps its name', 'Nest.index@ mine: Name', 'Nest.index@ mine: Eggs, Name'),
  change('an index on a renamed field', '', 'Nest> Id%, Title, Eggs% ;; Nest.Title.was@ Name ;; Nest.index@ Title'),
  change(
    'an index on a new field, with what names it',
    '',
    `${NEST}, Site ;; Nest.index@ mine: Site ;; | COMMENT ON INDEX mine IS 'a'; ALTER TABLE "Nest" CLUSTER ON mine;`,
  ),
  change('a unique constraint', 'Nest.unique@ Name', 'Nest.unique@ Name, Eggs deferrable'),
  change(
    'a primary key',
    'Nest> -, Id%!, Name, Eggs% ;; Nest.primaryKey@ Id',
    'Nest> -, Id%!, Name, Eggs% ;; Nest.primaryKey@ Id, Name',
  ),
  change('a reference', '', `${NEST}, ~Tree`),
  change(
    'a reference to a field that becomes unique',
    '',
    'Nest.foreignKey@ Eggs references Tree(Id) ;; Tree> Id%, Code^, Tag^ ;; Nest> Id%, Name, Eggs%, ~Tree.Tag',
  ),
  change('a check and a limit', '', 'Nest.check@ Eggs < Id + 9 ;; Nest.Eggs.min@ 0'),
  change('a check that becomes valid', 'Nest.check@ Eggs > 0 not valid', 'Nest.check@ Eggs > 0'),
  change('NOT NULL', '', 'Nest> Id%, Title!, Eggs%! ;; Nest.Title.was@ Name'),
  change('NOT NULL with a default for the nulls', '', 'Nest> Id%, Name, Eggs%!=0', [
    `${ROWS[0]}, (3, 'c', NULL)`,
    ROWS[1],
  ]),
  onLog('indexes of a partitioned table', `${LOG} ;; Log.index@ Note ;; Log.primaryKey@ Day`),
  onLog('a new field of a partitioned table', `${LOG.replace('TreeId%', 'TreeId%, Tag')} ;; Log.unique@ Day, Tag`),
  onLog('constraints of a partitioned table', `${LOG.replace('Note, TreeId%', 'Note!, {Tree')} ;; Log.check@ Day > 0`),
];

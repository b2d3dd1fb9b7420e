import type { Catalog, FollowUp, SqlObject } from '../../catalog/model';
import { familyOf, makesObject } from '../../migrate/changes/objects';
import { headOf, isRoutine } from '../../migrate/changes/routines';
import { groupBy } from '../../migrate/pairs';
import { type Address } from '../../sql/definitions';
import { KINDS_TO_PROBE, probeFor, type Trial } from './trials';
import { objectsQuery, type ObjectRow } from '../read/objects';
import { meaningOf } from './keys';
import { change, type Sides } from '../../migrate/existing/sides';
import type { Prober } from './probe';
import { findSame, type Candidate } from './same';

/** Its `sql` is a list of statements in JSON: the one that makes it, and those that follow. */
interface Definition extends Candidate {
  readonly object: SqlObject;
  readonly address: Address;
}

const statementsOf = (sql: string): string[] => JSON.parse(sql) as string[];

/** These follow-ups are compared as they are written. All others may be a part of the server's `CREATE`. */
const isApart = ({ key }: FollowUp, { kind }: Address): boolean =>
  key.startsWith('comment ') || !/^(VIEW|FUNCTION|PROCEDURE|TEXT SEARCH .*|PUBLICATION)$/.test(kind);

function definitionOf(object: SqlObject, address: Address): Definition {
  const followUps = (object.followUps ?? []).filter((each) => !isApart(each, address)).map(({ set }) => set);
  return { object, address, sql: JSON.stringify([object.sql, ...followUps]) };
}

/** Where a view, a function or another object of theirs means what ours does, it gets our text. */
export async function alignObjects(prober: Prober, catalogs: Sides<Catalog>, version: number): Promise<void> {
  const families = (catalog: Catalog): Map<string, Definition[]> =>
    groupBy(
      catalog.objects.flatMap((object) =>
        object.address && makesObject(object) ? definitionOf(object, object.address) : [],
      ),
      ({ address }) => familyOf(address),
    );
  const theirs = families(catalogs.theirs);
  const groups = [...families(catalogs.ours)].map(([key, ours]) => ({ ours, theirs: theirs.get(key) ?? [] }));
  const spelled = new Map<Definition, string>();
  const meanings = new Map<string, string>();
  const same = await findSame(groups, {
    keys: [
      (sql) => {
        if (!meanings.has(sql)) meanings.set(sql, statementsOf(sql).map(meaningOfStatement).join('\0'));
        return meanings.get(sql) ?? sql;
      },
    ],
    async spell(requests) {
      const trials = requests.map(({ item, sql }) => probeFor(statementsOf(sql), item.address, catalogs.theirs));
      const answers = await askAll(prober, trials, version);
      return requests.map(({ item }, index) => {
        const statements = answers.get(trials[index]);
        if (statements?.[0] !== undefined && !spelled.has(item)) spelled.set(item, statements[0]);
        return statements && JSON.stringify(statements);
      });
    },
  });
  for (const { ours, theirs } of groups)
    for (const definition of theirs) {
      const match = same.get(definition);
      if (match) adopt(definition, match);
      else if (isRoutine(definition.object))
        for (const own of ours) alignHead(definition.object, own.object, spelled.get(own));
    }
}

/** Whether a materialized view has rows is no part of a schema. */
function meaningOfStatement(sql: string): string {
  return meaningOf('statement', sql.replace(/\s+with\s+(no\s+)?data\s*$/i, ''));
}

async function askAll(
  prober: Prober,
  trials: readonly (Trial | undefined)[],
  version: number,
): Promise<Map<Trial | undefined, string[]>> {
  const answers = new Map<Trial | undefined, string[]>();
  for (const [kind, list] of groupBy(
    trials.filter((trial) => trial !== undefined),
    (trial) => trial.kind,
  )) {
    const query = KINDS_TO_PROBE.get(kind);
    if (!query) continue;
    const has = (_: string, namespace?: string): string => (namespace ? `${namespace} = pg_my_temp_schema()` : 'true');
    const question = `SELECT to_json(statements) FROM (${objectsQuery([query], { version, has }, 'probed')}) q LIMIT 1`;
    (await prober.ask(question, list)).forEach((answer, index) => {
      const statements = answer && (JSON.parse(answer) as ObjectRow['statements']).filter((sql) => sql !== null);
      const trial = list[index];
      if (trial && statements) answers.set(trial, trial.restore(statements));
    });
  }
  return answers;
}

function adopt({ object, address }: Definition, { object: own }: Definition): void {
  const followUps = [
    ...(own.followUps ?? []).filter((each) => !isApart(each, address)),
    ...(object.followUps ?? []).filter((each) => isApart(each, address)),
  ];
  change(object, { sql: own.sql, address: own.address, followUps: followUps.length > 0 ? followUps : undefined });
}

/** A routine is replaced in place if its parameters and its result stay, however they are spelled. */
function alignHead(theirs: SqlObject, ours: SqlObject, spelled: string | undefined): void {
  const [their, our, printed] = [theirs.sql, ours.sql, spelled ?? ''].map(headOf);
  if (their === undefined || our === undefined || their.trim() !== printed?.trim()) return;
  change(theirs, { sql: theirs.sql.replace(their, () => `${our} `), address: ours.address });
}

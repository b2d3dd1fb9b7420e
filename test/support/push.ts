import { expect } from 'vitest';
import type { Connection } from '../../src/database/connection';
import { pgliteConnection } from '../../src/database/pglite';
import { planAgainst } from '../../src/database/plan';
import { pushSchema, type Push } from '../../src/database/push';
import { scriptOf } from '../../src/migrate/plan';
import { analyzeSource } from '../../src/schema/source';
import { databaseWith } from './pglite';

const notesOf = (findings: Push['findings']) =>
  findings.flatMap(({ problems }) => problems).map(({ code, message }) => `${code}: ${message}`);

/** Plans and pushes over one connection. */
export function pusher(connection: Connection) {
  const plan = async (source: string, side?: 'new') => {
    const { plan, findings } = await planAgainst(connection, await analyzeSource(source), {
      allowsLoss: true,
      ...(side && { side }),
    });
    return { sql: plan && scriptOf(plan.steps), notes: notesOf(findings) };
  };
  const attempt = async (source: string, allowsLoss = true) => {
    let shown!: Push;
    const show = (push: Push) => void (shown = push);
    const outcome = await pushSchema(connection, await analyzeSource(source), { allowsLoss, isOnline: false, show });
    return { outcome, sql: shown.script ?? '', notes: notesOf(shown.findings), findings: shown.findings };
  };
  /** It must be applied, and leave nothing to do. */
  const push = async (source: string) => {
    const result = await attempt(source);
    expect(result.outcome, result.notes.join('\n')).toMatch(/applied|unchanged/);
    expect((await plan(source)).sql, `after ${result.sql}`).toBe('');
    return result;
  };
  const rows = async (query: string) => (await connection.query(query)).map((row) => Object.values(row).join(' '));
  return { plan, attempt, push, rows, run: connection.run };
}

/** The same on the in-process database, emptied, with a script run on it. */
export async function pusherWith(script = '') {
  return pusher(pgliteConnection(await databaseWith(script)));
}

export const v2 = (...lines: string[]) => ['ctsVersion@ 2', 'naming@ snake_case', ...lines, ''].join('\n');

import { expect, onTestFinished, test, vi } from 'vitest';
import { applyScript } from '../../src/database/apply';
import { pgliteConnection } from '../../src/database/pglite';
import { databaseWith } from '../support/pglite';

test.each([
  ['', ['500ms', '200ms', '10ms', '500ms']],
  ["SET LOCAL lock_timeout = '5s';", ['5s', '5s', '5s', '5s']],
])('a wait for a lock ends before the sessions that we block look for a deadlock: %j', async (own, timeouts) => {
  const connection = pgliteConnection(await databaseWith());
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const seen: unknown[] = [];
  const execute = async (sql: string) => {
    const [row] = await connection.query(sql);
    if (!row) return;
    seen.push(row.timeout);
    now += Number(row.takes);
  };
  const text = [700, 300, 500, 0].map(
    (ms) => `SELECT ${ms} AS takes, current_setting('lock_' || 'timeout') AS timeout;`,
  );
  await applyScript(connection, { name: 'a.sql', text: own + text.join('') }, { execute });
  expect(seen).toEqual(timeouts);
});

import { setTimeout as sleep } from 'node:timers/promises';
import { isConcurrent, stagesOf, type Stage } from '../../migrate/stages';
import { nextToken } from '../../sql/lexer';
import type { Piece } from '../../sql/script';
import { LineIndex } from '../../syntax/lines';
import { clipped } from '../../syntax/problem';
import { rollBack, type Connection } from '../connection';
import { ConnectionError, SQL_STATE, StatementError } from '../errors';
import { keepingColumns } from './column-guard';
import { leftoversOf } from './concurrent';
import { RESET_ROLE, Session } from './session';

export interface SqlFile {
  /** How messages call it. */
  readonly name: string;
  readonly text: string;
}

/** Keeps count of a script's stages, so that a later run can go on where this one stopped. */
export interface Journal {
  /** How many stages earlier runs have done. */
  readonly done: number;
  /** Whether one of them began the next stage outside a transaction, and may have done it. */
  readonly hasBegun: boolean;
  /** For a stage that is a transaction, this is called inside it. */
  record(done: number, hasBegun: boolean): Promise<void>;
}

export interface ApplyOptions {
  /** Gets a line on the progress, about one a second. */
  readonly log?: ((line: string) => void) | undefined;
  readonly journal?: Journal | undefined;
  /** Runs each statement of the script, in place of the connection. A failure may come with a place of its own. */
  readonly execute?: ((sql: string) => Promise<unknown>) | undefined;
}

/**
 * How long each try waits for a lock, in milliseconds. The first ones give up before Postgres looks for a deadlock,
 * which could end the application's transaction instead. The last ones wait until autovacuum gives way.
 */
const LOCK_TIMEOUTS = [500, 500, 500, 500, 1500, 1500];
const SECOND = 1000;
const MARGIN = 100;
const SHORTEST_WAIT = 10;
const CAN_RETRY: readonly string[] = [SQL_STATE.lockTimeout, SQL_STATE.deadlock];

/** Runs a script in its stages, which is usually one transaction. A `StatementError` has its file and line. */
export async function applyScript(connection: Connection, file: SqlFile, options: ApplyOptions = {}): Promise<void> {
  const stages = stagesOf(file.text);
  if (!Array.isArray(stages)) throw new Error(`${file.name}: ${stages.message}`);
  await new Run(connection, await Session.of(connection), file, stages, options).all();
}

/**
 * The sessions that wait for a transaction's first locks look for a deadlock one second later, and end their own
 * transaction if they find one. So a try with a short timeout must not be waiting for a lock at that moment.
 */
function timeoutAfter(elapsed: number, timeout: number): number {
  if (timeout >= SECOND || elapsed > SECOND + MARGIN) return timeout;
  return Math.min(timeout, Math.max(SHORTEST_WAIT, Math.floor((SECOND - MARGIN - elapsed) / MARGIN) * MARGIN));
}

class Run {
  private current: Piece | undefined;
  private readonly setsLockTimeout: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    private readonly file: SqlFile,
    private readonly stages: readonly Stage[],
    private readonly options: ApplyOptions,
  ) {
    this.setsLockTimeout = /lock_timeout/i.test(file.text);
  }

  async all(): Promise<void> {
    const { log, journal } = this.options;
    const statements = this.stages.flatMap((stage) => stage.statements);
    let shown: Piece | undefined;
    const showProgress = (): void => {
      const { current } = this;
      const number = current && current !== shown ? statements.indexOf(current) + 1 : 0;
      const opening = clipped(current?.sql.slice(0, 200).replace(/\s+/g, ' ') ?? '');
      if (number > 0) log?.(`Statement ${number} of ${statements.length}: ${opening}`);
      shown = current;
    };
    const timer = log && setInterval(showProgress, SECOND);
    try {
      for (const [index, stage] of this.stages.entries())
        if (index >= (journal?.done ?? 0)) await this.withRetries(stage, index);
      await this.connection.run('DISCARD TEMP');
    } finally {
      clearInterval(timer);
    }
  }

  private async withRetries(stage: Stage, index: number): Promise<void> {
    for (const [tries, timeout] of LOCK_TIMEOUTS.entries()) {
      try {
        this.current = undefined;
        return await (stage.begin ? this.inTransaction(stage, index, timeout) : this.alone(stage, index, timeout));
      } catch (failure) {
        await rollBack(this.connection);
        await this.session.reset().catch(() => undefined);
        const isBusy = failure instanceof StatementError && CAN_RETRY.includes(failure.sqlState);
        if (!isBusy || tries === LOCK_TIMEOUTS.length - 1) throw this.placed(failure);
        this.options.log?.(
          `${this.place()}: Another session holds a lock that this needs. Trying again in ${tries + 1} s.`,
        );
        await sleep((tries + 1) * SECOND);
      }
    }
  }

  private async inTransaction({ begin, settings, statements }: Stage, index: number, timeout: number): Promise<void> {
    await this.session.start(begin, timeout);
    const start = performance.now();
    let inForce = timeout;
    for (const statement of [...settings, ...statements]) {
      const wanted = this.setsLockTimeout ? timeout : timeoutAfter(performance.now() - start, timeout);
      if (wanted !== inForce) await this.session.setLockTimeout((inForce = wanted));
      await this.execute([statement]);
    }
    // A deferred constraint fails at the COMMIT, which is reported at the end of the stage.
    const end = statements.at(-1)?.end ?? 0;
    const commit = nextToken(this.file.text, nextToken(this.file.text, end)?.end ?? end)?.start ?? end;
    this.current = { start: commit, end: commit, sql: '' };
    await this.connection.run(RESET_ROLE);
    await this.options.journal?.record(index + 1, false);
    await this.connection.run('COMMIT');
    await this.session.reset();
  }

  private async alone({ settings, statements }: Stage, index: number, timeout: number): Promise<void> {
    const { journal } = this.options;
    const leftovers = await leftoversOf(this.connection, statements[0]?.sql ?? '');
    const start = async (): Promise<void> => {
      // While it waits, a concurrent statement stops no reader or writer. A timeout would only waste its work.
      await this.session.start(undefined, statements.some(isConcurrent) ? 0 : timeout);
      await this.execute(settings);
      this.current = statements[0];
    };
    const record = async (done: number, hasBegun: boolean): Promise<void> => {
      await this.session.reset();
      await journal?.record(done, hasBegun);
    };
    await start();
    await leftovers.cleanUp();
    const looksDone = await leftovers.isDone();
    if (looksDone && journal?.hasBegun && index === journal.done) return record(index + 1, false);
    // If the index existed already, this stage did not build it. So a later run must not count the stage as done.
    if (!looksDone) await record(index, true).then(start);
    try {
      await this.execute(statements);
    } catch (failure) {
      const isCleanedUp = await leftovers.cleanUp().then(
        () => true,
        () => false,
      );
      if (isCleanedUp && failure instanceof StatementError) await record(index, false);
      throw failure;
    }
    await record(index + 1, false);
  }

  private async execute(statements: readonly Piece[]): Promise<void> {
    const { execute = (sql: string) => this.connection.query(sql) } = this.options;
    for (const statement of statements) {
      const { sql } = (this.current = statement);
      await (this.session.isPostgres14 ? keepingColumns(this.connection, sql, () => execute(sql)) : execute(sql));
    }
  }

  /** `position` counts the characters of the statement at hand, from 1. */
  private line(position = 1): number {
    const { start = 0, sql = '' } = this.current ?? {};
    const before = [...sql.slice(0, 2 * position)].slice(0, position - 1).join('');
    return new LineIndex(this.file.text).positionAt(start + before.length).line + 1;
  }

  private place(): string {
    return `${this.file.name}:${this.line()}`;
  }

  private placed(failure: unknown): unknown {
    if (failure instanceof ConnectionError) return new ConnectionError(`${failure.message} It was at ${this.place()}.`);
    if (failure instanceof StatementError && failure.file === undefined)
      Object.assign(failure, { file: this.file.name, line: this.line(failure.position) });
    return failure;
  }
}

import { finishProblems, hasErrors } from '../schema/diagnostics';
import { Locator } from '../schema/locate';
import type { Analysis } from '../schema/resolve';
import { error, FILE_START, type Problem, type Severity } from '../syntax/problem';
import { withForeignTypes, type Checked } from './foreign-types';
import { POSTGRES_EMITTER } from './postgres/emitter';
import type { Emitter, Report } from './target';
import type { TargetName } from './targets';

export interface EmitOptions {
  /** The target; `postgres` unless given. */
  readonly to?: TargetName | undefined;
  /** With `false`, records are checked but left out. */
  readonly data?: boolean | undefined;
  /** Turns `typescript` into `typescript-strict`. */
  readonly strict?: boolean | undefined;
}

export interface Compiled {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Problem[];
}

/** A report whose problems get their places in the analysed file. */
export function reportInto(problems: Problem[], { scope }: Analysis): Report {
  let locator: Locator | undefined;
  const reporter =
    (severity: Severity): Report[Severity] =>
    (code, subject, message, hint) => {
      locator ??= new Locator(scope);
      problems.push({ severity, code, span: locator.spanOf(subject), message, hint });
    };
  return { error: reporter('error'), warning: reporter('warning') };
}

/** The others load only when one is used, which shortens the start of a run for Postgres. */
export async function loadEmitter(to: TargetName): Promise<Emitter> {
  return to === 'postgres' ? POSTGRES_EMITTER : (await import('./other-emitters')).OTHER_EMITTERS[to];
}

/** The file's own problems and those that a target has with it, in order. */
export function problemsFor(analysis: Analysis, emitter = POSTGRES_EMITTER): Problem[] {
  return checkFor(analysis, emitter).problems;
}

/** The same, with the schema as the target takes it. Without `data`, that has no records. */
export function checkFor(analysis: Analysis, emitter: Emitter, data = true): Checked {
  const check = (reading: Analysis): Checked => {
    const whole = reading.schema;
    const schema = data ? whole : { ...whole, tables: whole.tables.map((table) => ({ ...table, records: [] })) };
    const problems = [...reading.scope.problems];
    emitter.check?.(schema, reportInto(problems, reading));
    return { schema, problems };
  };
  const { schema, problems } =
    emitter === POSTGRES_EMITTER ? check(analysis) : withForeignTypes(analysis, emitter, check);
  return { schema, problems: finishProblems(problems) };
}

export async function compileAnalysis(
  analysis: Analysis,
  { to = 'postgres', data = true, strict = false }: EmitOptions,
): Promise<Compiled> {
  const emitter = await loadEmitter(strict && to === 'typescript' ? 'typescript-strict' : to);
  const { schema, problems } = checkFor(analysis, emitter, data);
  if (hasErrors(problems)) return { output: undefined, problems };
  try {
    return { output: await emitter.emit(schema), problems };
  } catch (failure) {
    if (!(failure instanceof RangeError && /string length/i.test(failure.message))) throw failure;
    const tooLarge = error('limit', FILE_START, 'The output would be larger than 512 MiB.', {
      hint: 'Split the schema.',
    });
    return { output: undefined, problems: [tooLarge, ...problems] };
  }
}

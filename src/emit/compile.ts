import { finishProblems, hasErrors } from '../schema/diagnostics';
import { Locator } from '../schema/locate';
import type { Analysis } from '../schema/resolve';
import { error, FILE_START, type Problem, type Severity } from '../syntax/problem';
import { withForeignTypes, type Checked } from './foreign-types';
import type { Report } from './target';
import { TARGETS, type TargetName } from './targets';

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

/** The file's own problems and those that a target has with it, in order. */
export function problemsFor(analysis: Analysis, to: TargetName): Problem[] {
  return checkFor(analysis, to).problems;
}

/** The same, with the schema as the target takes it. Without `data`, that has no records. */
export function checkFor(analysis: Analysis, to: TargetName, data = true): Checked {
  const check = (reading: Analysis): Checked => {
    const whole = reading.schema;
    const schema = data ? whole : { ...whole, tables: whole.tables.map((table) => ({ ...table, records: [] })) };
    const problems = [...reading.scope.problems];
    TARGETS[to].check?.(schema, reportInto(problems, reading));
    return { schema, problems };
  };
  const { schema, problems } = to === 'postgres' ? check(analysis) : withForeignTypes(analysis, TARGETS[to], check);
  return { schema, problems: finishProblems(problems) };
}

export async function compileAnalysis(
  analysis: Analysis,
  { to = 'postgres', data = true, strict = false }: EmitOptions,
): Promise<Compiled> {
  const name = strict && to === 'typescript' ? 'typescript-strict' : to;
  const { schema, problems } = checkFor(analysis, name, data);
  if (hasErrors(problems)) return { output: undefined, problems };
  try {
    return { output: await TARGETS[name].emit(schema), problems };
  } catch (failure) {
    if (!(failure instanceof RangeError && /string length/i.test(failure.message))) throw failure;
    const tooLarge = error('limit', FILE_START, 'The output would be larger than 512 MiB.', {
      hint: 'Split the schema.',
    });
    return { output: undefined, problems: [tooLarge, ...problems] };
  }
}

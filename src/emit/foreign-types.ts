import { hasErrors } from '../schema/diagnostics';
import type { Schema } from '../schema/model';
import { resolve, type Analysis } from '../schema/resolve';
import { isVersion2 } from '../schema/version';
import type { Problem } from '../syntax/problem';
import type { Emitter } from './target';

export interface Checked {
  readonly schema: Schema;
  readonly problems: Problem[];
}

/** Each try resolves the file once more. */
const MOST_TRIES = 12;
const HINT =
  'This may be right if the type belongs to another database. The type and its values are written out unchanged.';

/**
 * In version 1, a quoted type may be another database's, which takes what Postgres's type of that name refuses. If taking
 * some quoted types so ends all errors, this gives that reading, with the errors as warnings. Otherwise it gives the first.
 */
export function withForeignTypes(
  analysis: Analysis,
  { mayHaveType = () => true }: Emitter,
  check: (analysis: Analysis) => Checked,
): Checked {
  const strict = check(analysis);
  if (!hasErrors(strict.problems) || isVersion2(analysis.scope)) return strict;
  const { tables, allGroups } = analysis.scope;
  const nodes = [...tables, ...allGroups].flatMap(({ fields }) => fields.map(({ node }) => node));
  const names = [
    ...new Set(
      nodes.flatMap(({ type, array }) =>
        type?.kind === 'native' && (array || mayHaveType(type.text)) ? type.text : [],
      ),
    ),
  ];
  const attempt = (foreign: readonly string[]): Checked | undefined => {
    const checked = foreign.length > 0 ? check(resolve(analysis.files, undefined, new Set(foreign))) : strict;
    return hasErrors(checked.problems) ? undefined : checked;
  };
  let foreign = names;
  let lenient = attempt(foreign);
  if (!lenient) return strict;
  for (const name of names.slice(0, MOST_TRIES)) {
    const fewer = foreign.filter((other) => other !== name);
    const checked = attempt(fewer);
    if (checked) [foreign, lenient] = [fewer, checked];
  }
  const warnings = strict.problems
    .filter(({ severity }) => severity === 'error')
    .map(({ code, span, message }): Problem => ({ severity: 'warning', code, span, message, hint: HINT }));
  return { schema: lenient.schema, problems: [...lenient.problems, ...warnings] };
}

import type { FuncCall, Node } from 'libpg-query';
import { builtInName } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import { creates } from '../sql-lines/provided';
import type { Scope } from '../symbols';
import type { Parsed } from './parse';

/** What an expression is for. Only a `check` may depend on more than its row. */
export type Use = 'check' | 'where' | 'item' | 'computed';

const namesOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const AGGREGATES = namesOf('count sum avg min max array_agg string_agg json_agg jsonb_agg bool_and bool_or every');
const SET_FUNCTIONS = namesOf(`unnest generate_series regexp_matches regexp_split_to_table jsonb_array_elements
  jsonb_array_elements_text jsonb_each jsonb_each_text jsonb_object_keys jsonb_path_query`);
/** The common functions of which no form is immutable. */
const CHANGING = namesOf(`now clock_timestamp statement_timestamp transaction_timestamp timeofday random gen_random_uuid
  uuidv4 uuidv7 nextval currval current_setting concat concat_ws format to_char to_date to_number array_to_string
  to_json to_jsonb json_build_object jsonb_build_object unaccent`);

interface Refusal {
  readonly location: number | undefined;
  readonly message: string;
  readonly hint: string;
}

const OWN_ROW = 'It sees one row at a time. A rule over several rows needs a trigger, in an SQL line.';

const ROW = {
  message: 'This must be one value, not a list.',
  hint: 'Remove the parentheses, or join conditions with and.',
};

/** Refuses what Postgres allows in a query, but not in a table's definition. */
export function checkUse(scope: Scope, parsed: Parsed, nodes: readonly Node[], use: Use): boolean {
  for (const node of nodes) {
    const refusal =
      node === parsed.root && 'RowExpr' in node
        ? { ...ROW, location: node.RowExpr.location }
        : refusalOf(scope, node, use);
    if (!refusal) continue;
    const { location, message, hint } = refusal;
    scope.problems.push(error('invalid-expression', parsed.spanAt(location), message, { hint }));
    return false;
  }
  return true;
}

function refusalOf(scope: Scope, node: Node, use: Use): Refusal | undefined {
  if ('SubLink' in node)
    return { location: node.SubLink.location, message: 'This expression cannot hold a subquery.', hint: OWN_ROW };
  if ('ParamRef' in node)
    return { location: node.ParamRef.location, message: 'This expression has no parameters.', hint: 'Name a field.' };
  if ('SetToDefault' in node)
    return { location: node.SetToDefault.location, message: 'DEFAULT is not a value here.', hint: 'Write the value.' };
  if ('SQLValueFunction' in node && use !== 'check') return changing(node.SQLValueFunction.location, 'This value');
  return 'FuncCall' in node ? refusalOfCall(scope, node.FuncCall, use) : undefined;
}

function refusalOfCall(scope: Scope, call: FuncCall, use: Use): Refusal | undefined {
  const { location, args = [] } = call;
  const given = builtInName(call) ?? '';
  const name = creates(scope, 'FUNCTION', given) ? '' : given;
  if (call.over || call.agg_star || call.agg_distinct || call.agg_filter || call.agg_order || AGGREGATES.has(name))
    return { location, message: 'This expression cannot hold an aggregate or a window function.', hint: OWN_ROW };
  if (SET_FUNCTIONS.has(name))
    return { location, message: `${show(name)} gives several rows, and this expression one value.`, hint: OWN_ROW };
  if (use === 'check') return undefined;
  if (name === 'to_tsvector' && args.length === 1)
    return { ...changing(location, show(name)), hint: "Name the language: to_tsvector('english', …)" };
  return CHANGING.has(name) ? changing(location, show(name)) : undefined;
}

function changing(location: number | undefined, subject: string): Refusal {
  return {
    location,
    message: `${subject} is not immutable: it can differ for the same row, so Postgres cannot store or index it.`,
    hint: 'Use only fields, constants and immutable functions. || joins text.',
  };
}

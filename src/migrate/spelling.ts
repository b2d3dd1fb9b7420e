import type { Part } from '../catalog/model';
import { nameOf, tokensOf } from '../sql/lexer';
import { PUBLIC } from '../sql/names';
import { parseCached } from '../sql/parse-cache';
import type { Side } from './pairs';

/** A piece of SQL that is compared with one of the other side. */
export interface Fragment {
  readonly kind: 'expression' | 'statement' | 'partition key' | 'partition bound';
  /** An old expression already has the new names of its columns. */
  readonly sql: string;
  readonly side: Side;
  /** What it belongs to. */
  readonly part: Part;
}

/**
 * Gives two fragments the same text if they mean the same. All SQL is compared through this, so a server can decide
 * instead: plan once to collect the fragments, let the server spell them, and plan again with its answers.
 */
export type Spelling = (fragment: Fragment) => string;

export const asWritten: Spelling = ({ sql }) => sql;

const OPENINGS: Readonly<Record<Fragment['kind'], string>> = {
  expression: 'SELECT ',
  statement: '',
  'partition key': 'CREATE TABLE t () PARTITION BY ',
  'partition bound': 'CREATE TABLE t PARTITION OF p ',
};

/** Places in the text, and ways to write a statement that leave no trace in the database. */
const IGNORED = /location$|^(rexpr_)?list_(start|end)$|^(replace|if_not_exists|concurrent|funcformat|row_format)$/;
const PATHS = /^(names|funcname|objname|defnames|typeName|collname|collation|opclass)$/;

type Tree = Record<string, unknown>;

/** By Postgres's parse tree, which has no spacing, letter case, comments or spare parentheses. Its parser must be loaded. */
export const byMeaning: Spelling = ({ kind, sql }) => {
  const parsed = parseCached(OPENINGS[kind] + sql);
  return 'nodes' in parsed ? JSON.stringify(parsed.nodes, simplify) : sql;
};

/** For sides that mostly have the same SQL. */
export function remembering(spell: Spelling): Spelling {
  const known = new Map<string, string>();
  return (fragment) => {
    const key = `${fragment.kind}\0${fragment.sql}`;
    const spelled = known.get(key) ?? spell(fragment);
    known.set(key, spelled);
    return spelled;
  };
}

function simplify(key: string, value: unknown): unknown {
  if (IGNORED.test(key) || (key === 'schemaname' && value === PUBLIC)) return undefined;
  if (key === 'mode' && value === 'FUNC_PARAM_IN') return 'FUNC_PARAM_DEFAULT';
  if (key === 'CreateFunctionStmt') return simplifyRoutine(value as Tree);
  if (!Array.isArray(value)) return value;
  const items = value as Tree[];
  const isFoundAnyway = PATHS.test(key) && items.length > 1 && /^(public|pg_catalog)$/.test(textOf(items[0]));
  return isFoundAnyway ? items.slice(1) : items;
}

function textOf(node: unknown): string {
  return (node as { String?: { sval?: string } } | undefined)?.String?.sval ?? '';
}

/** Its options may come in any order, and its body is SQL too, unless it is in another language. */
function simplifyRoutine(routine: Tree): Tree {
  const list = (routine.options ?? []) as { DefElem: { defname: string; arg?: Tree } }[];
  const options = list.map(({ DefElem }) => DefElem).sort((a, b) => a.defname.localeCompare(b.defname, 'en'));
  const language = textOf(options.find(({ defname }) => defname === 'language')?.arg).toLowerCase();
  return {
    ...routine,
    options: options.map((option) => {
      if (option.defname === 'language') return language;
      const [body] = (option.arg?.List as { items?: Tree[] } | undefined)?.items ?? [];
      return option.defname === 'as' && /^(plpg)?sql$/.test(language) ? byTokens(textOf(body)) : option;
    }),
  };
}

const OPERATOR = /[-+*/<>=~!@#%^&|`?]/;

/** For SQL that the parser does not read: a function's body, or a clause such as an operator class. */
export function byTokens(sql: string): string {
  return tokensOf(sql)
    .map((token, index, all) => {
      const text = sql.slice(token.start, token.end);
      const before = all[index - 1];
      // `@-` is one operator, and `@ -` is two. After `=`, `<` and the like, a sign always stands alone.
      const isJoined =
        token.kind === 'symbol' &&
        before?.kind === 'symbol' &&
        before.end === token.start &&
        OPERATOR.test(text) &&
        (/[-+]/.test(text) ? /[~!@#%^&|`?]/ : OPERATOR).test(sql.charAt(before.start));
      return (isJoined ? '' : ' ') + (token.kind === 'word' ? (nameOf(sql, token) ?? text) : text);
    })
    .join('');
}

/** For a clause that is only names and options, where quotes around a plain name change nothing. */
export function byNames(sql: string | undefined): string {
  return byTokens(sql ?? '')
    .replace(/"([a-z_][a-z\d_]*)"|'([\w.]+)'/g, '$1$2')
    .replace(/(?<= )(public|pg_catalog) \. /g, '');
}

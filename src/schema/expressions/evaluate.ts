import type { A_Const, A_Expr, CaseExpr, ColumnRef, FuncCall, Node } from 'libpg-query';
import { allOf, as, builtInName, constantText, strings } from '../../sql/nodes';
import type { Cell } from '../model';
import { Matcher } from '../pattern/matcher';
import { parsePattern, PatternError } from '../pattern/parse';
import { creates } from '../sql-lines/provided';
import type { ExpressionTree, Scope } from '../symbols';
import { characterCount } from '../text';
import { cellReader, compare, digitsAt, exactOf, integerOf, isExact, textOf, type Datum } from './datum';

// Evaluates the common parts of expressions on records. Any other part is undefined, and so is what depends on it.

type Cells = readonly (Cell | undefined)[];
export type Evaluate = (cells: Cells) => Datum;

/** For all records of a schema together. Past it, everything is left to Postgres. */
const MOST_STEPS = 20_000_000;
const CHARACTERS_IN_A_STEP = 16;
const LARGEST = 10n ** 400n;
const ASCII = /^[ -~]*$/;

const budgets = new WeakMap<Scope, { steps: number }>();

const UNKNOWN: Evaluate = () => undefined;

const TESTS: ReadonlyMap<string, (order: number) => boolean | undefined> = new Map([
  ['=', (order) => order === 0],
  ['<>', (order) => order !== 0],
  ['<', (order) => (Number.isNaN(order) ? undefined : order < 0)],
  ['>', (order) => (Number.isNaN(order) ? undefined : order > 0)],
  ['<=', (order) => (Number.isNaN(order) ? undefined : order <= 0)],
  ['>=', (order: number): boolean | undefined => (Number.isNaN(order) ? undefined : order >= 0)],
]);

const asText = (text: string): Datum => ({ kind: 'text', text });

/** Which letters beyond ASCII have a case depends on the database's locale. */
const TEXT_FUNCTIONS: ReadonlyMap<string, (text: string) => Datum> = new Map([
  ['length', (text) => integerOf(characterCount(text))],
  ['char_length', (text) => integerOf(characterCount(text))],
  ['lower', (text) => (ASCII.test(text) ? asText(text.toLowerCase()) : undefined)],
  ['upper', (text) => (ASCII.test(text) ? asText(text.toUpperCase()) : undefined)],
  ['btrim', (text: string): Datum => asText(text.replace(/^ +|(?<! ) +$/g, ''))],
]);

export function evaluatorOf(scope: Scope, tree: ExpressionTree): Evaluate {
  if (['OPERATOR', 'COLLATION', 'CAST'].some((kind) => scope.created.has(kind))) return UNKNOWN;
  const budget = budgets.get(scope) ?? { steps: MOST_STEPS };
  budgets.set(scope, budget);
  const compiler = new Compiler(scope, tree, budget);
  const evaluate = compiler.of(tree.root);
  return (cells) => ((budget.steps -= compiler.size) < 0 ? undefined : evaluate(cells));
}

/** `AND` if false decides, `OR` if true does. */
function join(decisive: boolean, parts: readonly Evaluate[]): Evaluate {
  return (cells) => {
    let result: Datum = !decisive;
    for (const part of parts) {
      const value = part(cells);
      if (value === decisive) return decisive;
      if (value !== !decisive && result !== undefined) result = value === null ? null : undefined;
    }
    return result;
  };
}

function not(part: Evaluate): Evaluate {
  return (cells) => {
    const value = part(cells);
    return typeof value === 'boolean' ? !value : value === null ? null : undefined;
  };
}

function comparison(operator: string, left: Evaluate, right: Evaluate): Evaluate {
  const test = TESTS.get(operator);
  if (!test) return UNKNOWN;
  return (cells) => {
    const order = compare(left(cells), right(cells));
    return typeof order === 'number' ? test(order) : order;
  };
}

function arithmetic(operator: string, a: Datum, b: Datum): Datum {
  if (a === null || b === null) return null;
  if (!isExact(a) || !isExact(b)) return undefined;
  const scale = operator === '*' ? a.scale + b.scale : Math.max(a.scale, b.scale);
  const digits =
    operator === '*' ? a.digits * b.digits : digitsAt(a, scale) + (operator === '-' ? -1n : 1n) * digitsAt(b, scale);
  return scale <= 400 && digits < LARGEST && digits > -LARGEST ? { kind: 'exact', digits, scale } : undefined;
}

function constant(node: A_Const): Datum {
  const text = constantText(node);
  if (text === null) return null;
  if (node.boolval) return text === 'true';
  return node.sval ? { kind: 'literal', text } : node.bsval ? undefined : exactOf(text);
}

function matcherOf(pattern: string): Matcher | undefined {
  try {
    return new Matcher(parsePattern(pattern));
  } catch (thrown) {
    if (thrown instanceof PatternError) return undefined;
    throw thrown;
  }
}

function patternOfLike(like: string): string {
  const parts = like.replace(/\\?[^]/gu, (part) =>
    part === '%' ? '.*' : part === '_' ? '.' : part.replace(/^\\(?=[^])/, '').replace(/[$()*+.?[\\\]^{|}]/, '\\$&'),
  );
  return `^${parts}$`;
}

class Compiler {
  /** How many nodes it has compiled. */
  size = 0;

  constructor(
    private readonly scope: Scope,
    private readonly tree: ExpressionTree,
    private readonly budget: { steps: number },
  ) {}

  of(node: Node | undefined): Evaluate {
    this.size++;
    if (!node) return UNKNOWN;
    if ('ColumnRef' in node) return this.column(node.ColumnRef);
    if ('A_Expr' in node) return this.operation(node.A_Expr);
    if ('FuncCall' in node) return this.call(node.FuncCall);
    if ('CaseExpr' in node) return this.choice(node, node.CaseExpr);
    if ('A_Const' in node) {
      const value = constant(node.A_Const);
      return () => value;
    }
    if ('BoolExpr' in node) {
      const parts = this.all(node.BoolExpr.args);
      const joined = join(node.BoolExpr.boolop === 'OR_EXPR', parts);
      return node.BoolExpr.boolop === 'NOT_EXPR' ? not(joined) : joined;
    }
    if ('NullTest' in node) {
      const { arg, nulltesttype } = node.NullTest;
      return this.is(arg, null, nulltesttype === 'IS_NULL');
    }
    if ('BooleanTest' in node) {
      const { arg, booltesttype: test = '' } = node.BooleanTest;
      return this.is(arg, test.endsWith('UNKNOWN') ? null : test.endsWith('TRUE'), !test.includes('NOT'));
    }
    return 'CoalesceExpr' in node ? this.firstGiven(node, this.all(node.CoalesceExpr.args)) : UNKNOWN;
  }

  private all(nodes: readonly Node[] | undefined): Evaluate[] {
    return (nodes ?? []).map((node) => this.of(node));
  }

  private column(node: ColumnRef): Evaluate {
    const field = this.tree.columns.get(node);
    if (!field) return UNKNOWN;
    const read = cellReader(field);
    return (cells) => {
      const cell = cells[field.index];
      if (typeof cell === 'string') this.budget.steps -= cell.length / CHARACTERS_IN_A_STEP;
      return this.budget.steps < 0 ? undefined : read(cell);
    };
  }

  private is(arg: Node | undefined, wanted: boolean | null, isPositive: boolean): Evaluate {
    const part = this.of(arg);
    return (cells) => {
      const value = part(cells);
      const isKnown = value !== undefined && (wanted === null || value === null || typeof value === 'boolean');
      return isKnown ? (value === wanted) === isPositive : undefined;
    };
  }

  private operation({ kind, name, lexpr, rexpr }: A_Expr): Evaluate {
    const operator = strings(name).join('.');
    const left = lexpr ? this.of(lexpr) : undefined;
    const listed = as('List', rexpr)?.items ?? as('A_ArrayExpr', rexpr)?.elements;
    if (left && listed) return this.withList(kind, operator, left, this.all(listed));
    const right = this.of(rexpr);
    if (kind === 'AEXPR_OP' && /^[-+*]$/.test(operator))
      return (cells) => arithmetic(operator, left ? left(cells) : integerOf(0), right(cells));
    if (!left) return UNKNOWN;
    if (/^!?~~?$/.test(operator) && (kind === 'AEXPR_OP' || kind === 'AEXPR_LIKE')) {
      const matching = this.matching(left, as('A_Const', rexpr)?.sval?.sval, operator.endsWith('~~'));
      return operator.startsWith('!') ? not(matching) : matching;
    }
    if (kind === 'AEXPR_OP') return comparison(operator, left, right);
    if (kind !== 'AEXPR_DISTINCT' && kind !== 'AEXPR_NOT_DISTINCT') return UNKNOWN;
    return (cells) => {
      const [a, b] = [left(cells), right(cells)];
      const order = a === null || b === null ? Number(a !== b) : compare(a, b);
      const isKnown = a !== undefined && b !== undefined && typeof order === 'number';
      return isKnown ? (order === 0) === (kind === 'AEXPR_NOT_DISTINCT') : undefined;
    };
  }

  private withList(kind: A_Expr['kind'], operator: string, left: Evaluate, items: readonly Evaluate[]): Evaluate {
    // The left side is compared several times, and evaluated once.
    let value: Datum;
    const subject: Evaluate = () => value;
    const [low = UNKNOWN, high = UNKNOWN] = items;
    const between = join(false, [comparison('>=', subject, low), comparison('<=', subject, high)]);
    const each = items.map((item) => comparison(operator, subject, item));
    const tests: Partial<Record<string, Evaluate>> = {
      AEXPR_BETWEEN: between,
      AEXPR_NOT_BETWEEN: not(between),
      AEXPR_IN: join(operator === '=', each),
      AEXPR_OP_ANY: join(true, each),
      AEXPR_OP_ALL: join(false, each),
    };
    const test = tests[kind ?? ''] ?? UNKNOWN;
    return (cells) => {
      value = left(cells);
      return test(cells);
    };
  }

  private matching(subject: Evaluate, pattern: string | undefined, isLike: boolean): Evaluate {
    const matcher = pattern === undefined ? undefined : matcherOf(isLike ? patternOfLike(pattern) : pattern);
    if (!matcher) return UNKNOWN;
    return (cells) => {
      const value = subject(cells);
      const text = textOf(value);
      // Postgres has its own rules for line breaks, and for classes beyond ASCII.
      if (text === undefined || !ASCII.test(text)) return value === null ? null : undefined;
      const { matches, steps } = matcher.search(text, this.budget.steps);
      return (this.budget.steps -= steps) < 0 ? undefined : matches;
    };
  }

  private call(call: FuncCall): Evaluate {
    const name = builtInName(call) ?? '';
    const parts = this.all(call.args);
    const [only] = parts;
    if (!only || call.func_variadic || creates(this.scope, 'FUNCTION', name)) return UNKNOWN;
    if (name === 'num_nulls' || name === 'num_nonnulls') {
      return (cells) => {
        const values = parts.map((part) => part(cells));
        const counted = values.filter((value) => (value === null) === (name === 'num_nulls'));
        return values.includes(undefined) ? undefined : integerOf(counted.length);
      };
    }
    const ofText = TEXT_FUNCTIONS.get(name);
    if (parts.length > 1 || !(ofText ?? name === 'cardinality')) return UNKNOWN;
    return (cells) => {
      const value = only(cells);
      if (value === null || typeof value !== 'object') return value === null ? null : undefined;
      const text = textOf(value);
      if (ofText) return text === undefined ? undefined : ofText(text);
      return value.kind === 'list' ? integerOf(value.length) : undefined;
    };
  }

  private choice(node: Node, { arg, args, defresult }: CaseExpr): Evaluate {
    let value: Datum;
    const subject = arg && this.of(arg);
    const branches = allOf('CaseWhen', args).map(({ expr, result }) => ({
      test: subject ? comparison('=', () => value, this.of(expr)) : this.of(expr),
      result: this.of(result),
    }));
    const otherwise = defresult ? this.of(defresult) : (): Datum => null;
    return this.converted(node, (cells) => {
      value = subject?.(cells);
      for (const { test, result } of branches) {
        const holds = test(cells);
        if (holds !== false && holds !== null) return holds === true ? result(cells) : undefined;
      }
      return otherwise(cells);
    });
  }

  private firstGiven(node: Node, parts: readonly Evaluate[]): Evaluate {
    return this.converted(node, (cells) => {
      for (const part of parts) {
        const value = part(cells);
        if (value !== null) return value;
      }
      return null;
    });
  }

  /** Postgres converts the chosen value to the type of all the choices. */
  private converted(node: Node, chosen: Evaluate): Evaluate {
    const type = this.tree.types.get(node) ?? '';
    if (!/^(int[248]|numeric|bool|text|varchar)$/.test(type)) return UNKNOWN;
    return (cells) => {
      const value = chosen(cells);
      if (typeof value !== 'object' || value?.kind !== 'literal') return value;
      return type === 'text' || type === 'varchar' ? asText(value.text) : undefined;
    };
  }
}

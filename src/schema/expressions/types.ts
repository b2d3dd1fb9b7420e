import type { A_Const, A_Expr, CaseExpr, ColumnRef, FuncCall, Node, TypeCast, TypeName } from 'libpg-query';
import { qualify } from '../../sql/names';
import { allOf, as, builtInName, constantText, strings } from '../../sql/nodes';
import { error, show, warning, type ProblemDetails } from '../../syntax/problem';
import { creates, hasExtension, hasUnknownExtension, isIgnored } from '../sql-lines/provided';
import { sqlTypeOf } from '../sql-lines/types';
import type { EnumSymbol, FieldSymbol, Scope } from '../symbols';
import { castOf, ENUM, isKnownType, isPolymorphic, signatures, UNTYPED, type Signature } from '../types/built-ins';
import { describePostgresName, postgresNameOf, postgresNameOfSql } from '../types/postgres-name';
import { isCatalogType } from '../types/table';
import { readInPostgres } from '../values/postgres-input';
import { commonType, formsFor, likeliest, parameterAt, type Type } from './overloads';
import type { Parsed } from './parse';
import { mustBeImmutable, notImmutable, type Use } from './uses';

// Finds the type of each part of an expression, and refuses what Postgres surely would. Nothing is said about a part
// whose type only Postgres knows.

export interface Resolved {
  readonly parsed: Parsed;
  readonly columns: ReadonlyMap<ColumnRef | undefined, FieldSymbol>;
  readonly enums: ReadonlyMap<TypeName | undefined, EnumSymbol>;
}

/** The types whose constants are checked here. */
const PLAIN_TYPES = /^(int[248]|numeric|float[48]|bool|uuid)$/;
const TEST = /^AEXPR_(IN|OP_ANY|OP_ALL|(NOT_)?DISTINCT|(NOT_)?BETWEEN.*)$/;
const OPERATOR_WORDS: Readonly<Partial<Record<string, string>>> = {
  '~~': 'like',
  '!~~': 'not like',
  '~~*': 'ilike',
  '!~~*': 'not ilike',
};
const CAST_HINT = 'Cast a value to another type, as in Amount::numeric or Code::text.';

/** Gives undefined after a mistake. `nodes` has each node before its parts. */
export function inferTypes(
  scope: Scope,
  resolved: Resolved,
  nodes: readonly Node[],
  use: Use,
): ReadonlyMap<Node | undefined, Type> | undefined {
  const inference = new Inference(scope, resolved, use);
  for (const node of nodes.toReversed()) {
    const type = inference.typeOf(node);
    if (inference.hasFailed) return undefined;
    if (type !== undefined) inference.types.set(node, type);
  }
  if (use === 'check' || use === 'where') inference.expectCondition(resolved.parsed.root);
  return inference.hasFailed ? undefined : inference.types;
}

function locationOf(node: Node | undefined): number | undefined {
  return (Object.values(node ?? {})[0] as { location?: number } | undefined)?.location;
}

function typeOfConstant(constant: A_Const): Type {
  if (constant.ival) return 'int4';
  if (constant.boolval) return 'bool';
  if (!constant.fval) return constant.bsval ? undefined : UNTYPED;
  const text = constantText(constant) ?? '';
  const fits = (bits: number): boolean =>
    /^-?\d{1,19}$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
  return fits(32) ? 'int4' : fits(64) ? 'int8' : 'numeric';
}

const areKnown = (types: readonly Type[]): types is string[] => !types.includes(undefined);

const describe = (type: string): string => (type === UNTYPED ? 'a constant in quotes' : describePostgresName(type));

class Inference {
  readonly types = new Map<Node | undefined, Type>();
  hasFailed = false;
  /** Whether the schema may add casts, or forms of Postgres's own functions and operators. */
  private readonly isOpen: boolean;

  constructor(
    private readonly scope: Scope,
    private readonly resolved: Resolved,
    private readonly use: Use,
  ) {
    this.isOpen = hasUnknownExtension(scope) || creates(scope, 'CAST') || scope.lostStatement;
  }

  typeOf(node: Node): Type {
    if ('A_Const' in node) return typeOfConstant(node.A_Const);
    if ('A_Expr' in node) return this.operation(node.A_Expr);
    if ('FuncCall' in node) return this.call(node.FuncCall);
    if ('TypeCast' in node) return this.cast(node.TypeCast);
    if ('CaseExpr' in node) return this.choice(node.CaseExpr);
    if ('CoalesceExpr' in node) return this.common(node.CoalesceExpr.args ?? []);
    if ('MinMaxExpr' in node) return this.common(node.MinMaxExpr.args ?? []);
    if ('ColumnRef' in node) {
      const model = this.resolved.columns.get(node.ColumnRef)?.model;
      return model && postgresNameOf(model);
    }
    const conditions = 'BooleanTest' in node ? [node.BooleanTest.arg] : as('BoolExpr', node)?.args;
    for (const condition of conditions ?? []) this.expectCondition(condition);
    return conditions || 'NullTest' in node ? 'bool' : undefined;
  }

  expectCondition(node: Node | undefined): void {
    const type = this.types.get(node);
    if (type === undefined || type === 'bool' || type === UNTYPED || this.isOpen)
      return this.checkConstant(node, 'bool');
    const message = `This is ${describe(type)}, but it must be a condition, which is true or false.`;
    this.refuse(locationOf(node), message, 'Compare it with something, or add: is not null');
  }

  private refuse(location: number | undefined, message: string, hint: string): undefined {
    if (!this.hasFailed)
      this.scope.problems.push(error('invalid-expression', this.resolved.parsed.spanAt(location), message, { hint }));
    this.hasFailed = true;
  }

  /** The database may have a function that the schema does not know of, so this is no error. */
  private warn(location: number | undefined, message: string, details: ProblemDetails): undefined {
    this.scope.problems.push(warning('unknown-object', this.resolved.parsed.spanAt(location), message, details));
  }

  private checkConstant(node: Node | undefined, type: string): void {
    const constant = as('A_Const', node);
    const text = constant?.sval && (constant.sval.sval ?? '');
    if (text === undefined || !PLAIN_TYPES.test(type) || readInPostgres(text, { kind: 'native', name: type })) return;
    this.refuse(constant?.location, `${show(text)} is not a value of ${describe(type)}.`, CAST_HINT);
  }

  private checkImmutable(from: Type, to: string, location: number | undefined): void {
    if (!mustBeImmutable(this.use) || from === undefined || creates(this.scope, 'CAST')) return;
    if (castOf(from, to)?.isImmutable !== false) return;
    const { message, hint } = notImmutable(location, `The cast from ${describe(from)} to ${describe(to)}`);
    const isOfEnum = from === ENUM || to === ENUM;
    this.refuse(location, message, isOfEnum ? 'Use the enum without a cast, or list its values in a CASE.' : hint);
  }

  private cast({ arg, typeName, location }: TypeCast): Type {
    if (!typeName) return undefined;
    const ofEnum = `${typeName.arrayBounds ? '_' : ''}${ENUM}`;
    const to = this.resolved.enums.has(typeName) ? ofEnum : postgresNameOfSql(sqlTypeOf(typeName));
    const from = this.types.get(arg);
    if (to === undefined) this.warnOfUnknownType(typeName);
    if (to === undefined || from === undefined) return to;
    if (!castOf(from, to) && !this.isOpen) {
      const hint = 'Cast it to text first, or use a CASE.';
      return this.refuse(location, `Postgres has no cast from ${describe(from)} to ${describe(to)}.`, hint);
    }
    this.checkConstant(arg, to);
    this.checkImmutable(from, to, location);
    return to;
  }

  private choice({ arg, args, defresult }: CaseExpr): Type {
    const branches = allOf('CaseWhen', args);
    if (!arg) for (const { expr } of branches) this.expectCondition(expr);
    return this.common([defresult, ...branches.map(({ result }) => result)].filter((node) => node !== undefined));
  }

  private common(parts: readonly Node[]): Type {
    const types = parts.map((part) => this.types.get(part));
    if (!areKnown(types) || creates(this.scope, 'CAST')) return undefined;
    const common = commonType(types);
    if (typeof common === 'number') {
      const [first = '', second = ''] = [types.find((type) => type !== UNTYPED), types[common]];
      const message = `This is ${describe(second)} and another choice is ${describe(first)}, but all must have one type.`;
      return this.refuse(locationOf(parts[common]), message, CAST_HINT);
    }
    this.convert(parts, () => common);
    return common;
  }

  private convert(args: readonly Node[], typeAt: (index: number) => string): void {
    for (const [index, arg] of args.entries()) {
      if (isPolymorphic(typeAt(index))) continue;
      this.checkConstant(arg, typeAt(index));
      this.checkImmutable(this.types.get(arg), typeAt(index), locationOf(arg));
    }
  }

  private operation({ kind = 'AEXPR_OP', name, lexpr, rexpr, location }: A_Expr): Type {
    const [operator = '', ...qualified] = strings(name);
    if (creates(this.scope, 'OPERATOR') || qualified.length > 0 || kind === 'AEXPR_NULLIF') return undefined;
    if (!TEST.test(kind)) return this.operator(operator, [lexpr, rexpr], location);
    if (kind.includes('BETWEEN'))
      for (const bound of as('List', rexpr)?.items ?? []) this.operator('<=', [lexpr, bound], location);
    return 'bool';
  }

  private operator(name: string, sides: readonly (Node | undefined)[], location: number | undefined): Type {
    const args = sides.filter((side) => side !== undefined);
    const types = args.map((arg) => this.types.get(arg));
    const forms = formsFor(signatures.get(name) ?? [], types);
    if (!signatures.get(name) && !this.isOpen) {
      const hint = name === '==' ? 'Compare with one =.' : 'Create it in an SQL line, or add its extension@.';
      return this.warn(location, `Neither Postgres nor this schema has an operator ${name}.`, { hint });
    }
    if (!areKnown(types)) return undefined;
    const word = OPERATOR_WORDS[name] ?? name;
    if (forms.length === 0 && !this.isOpen) {
      const joinsText = name === '+' && types.some((type) => /^(text|varchar|bpchar|citext)$/.test(type));
      const message = `Postgres has no operator ${word} for ${types.map(describe).join(' and ')}.`;
      return this.refuse(location, message, joinsText ? 'Join texts with ||.' : CAST_HINT);
    }
    const type = this.choose(forms, args, location, `The operator ${word}`, true);
    // Beside a text, || casts any other value to text.
    if (name === '||' && type === 'text') for (const side of types) this.checkImmutable(side, type, location);
    return type;
  }

  private call(call: FuncCall): Type {
    const { scope } = this;
    const { args = [], location } = call;
    const name = builtInName(call);
    if (name === undefined || name.startsWith('pg_') || creates(scope, 'FUNCTION', name)) return undefined;
    if (isIgnored(scope, qualify([name])) || (args.length === 1 && this.namesType(name))) return undefined;
    const all = signatures.get(name);
    if (!all) return this.isOpen ? undefined : this.warnOfUnknown(name, location);
    if (all.length === 0 || call.func_variadic || args.some((arg) => 'NamedArgExpr' in arg)) return undefined;
    const types = args.map((arg) => this.types.get(arg));
    const forms = formsFor(all, types);
    if (forms.length > 0 || this.isOpen) return this.choose(forms, args, location, show(name), false);
    const given = types.map((type) => (type === undefined || type === UNTYPED ? '…' : describe(type)));
    const spelled = all.map(({ parameters }) => `${name}(${parameters.map(describe).join(', ')})`);
    const hint = `It has ${spelled.slice(0, 6).join(', ')}${spelled.length > 6 ? ', …' : '.'} ${CAST_HINT}`;
    return this.warn(location, `Postgres has no function ${name}(${given.join(', ')}).`, { hint });
  }

  /** `text(A)` can be a cast. */
  private namesType(name: string): boolean {
    const { scope } = this;
    const isCreated = creates(scope, 'TYPE', name) || creates(scope, 'DOMAIN', name);
    return isKnownType(name) || isCreated || scope.enums.some(({ model }) => model.sqlName === name);
  }

  private warnOfUnknownType({ names, location }: TypeName): void {
    const { scope } = this;
    const [name = '', ...qualified] = strings(names);
    if (this.isOpen || qualified.length > 0 || isCatalogType(name) || name.includes('multirange')) return;
    // A table or a view is also the type of its rows.
    const isCreated = [...scope.created.values()].some((created) => created.has(name));
    if (isCreated || this.namesType(name) || isIgnored(scope, qualify([name]))) return;
    if (scope.tables.some(({ model }) => model.sqlName === name)) return;
    const hint = 'Check its spelling. If the database has it already, list it in ignore@.';
    this.warn(location, `Neither Postgres nor this schema has a type named ${show(name)}.`, { hint });
  }

  private warnOfUnknown(name: string, location: number | undefined): undefined {
    return this.warn(location, `Neither Postgres nor this schema has a function named ${show(name)}.`, {
      hint: 'Create it in an SQL line, or add its extension@. If the database has it already, list it in ignore@.',
      misspelt: {
        word: name,
        candidates: () => [...signatures.names, ...(this.scope.created.get('FUNCTION') ?? [])],
        spell: (candidate) => candidate,
        keepsHint: true,
      },
    });
  }

  /** Checks what all the forms that Postgres may choose have in common, and gives their type. */
  private choose(
    forms: readonly Signature[],
    args: readonly Node[],
    location: number | undefined,
    subject: string,
    isOperator: boolean,
  ): Type {
    const types = args.map((arg) => this.types.get(arg));
    const present = forms.filter(({ extension }) => !extension || hasExtension(this.scope, extension));
    const missing = present.length === 0 ? forms[0]?.extension : undefined;
    if (missing && !this.isOpen) {
      const hint = `Add the line: extension@ ${missing}`;
      this.warn(location, `${subject} comes from an extension that this schema does not list.`, { hint });
    }
    const usable = missing ? forms : present;
    const left = areKnown(types) ? likeliest(usable, types, isOperator) : usable;
    const [first] = left;
    if (!first) return undefined;
    if (mustBeImmutable(this.use) && left.every(({ kind }) => kind === 'changing')) {
      const hasImmutableForm = left.length < usable.length && areKnown(types);
      const about = hasImmutableForm ? `${subject} for ${types.map(describe).join(' and ')}` : subject;
      const { message, hint } = notImmutable(location, about);
      return this.refuse(location, message, hint);
    }
    const isExact = types.every((type, index) => type === parameterAt(first, index));
    if (!areKnown(types) || (this.isOpen && !isExact)) return undefined;
    if (left.length === 1) this.convert(args, (index) => parameterAt(first, index));
    return left.every(({ result }) => result === first.result) && isKnownType(first.result) ? first.result : undefined;
  }
}

import type { A_Const, DefElem, FuncCall, Node, RangeVar } from 'libpg-query';

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
export type NodeKind = KeysOf<Node>;
export type NodeOf<Kind extends NodeKind> = Extract<Node, Record<Kind, unknown>>[Kind];

/** The node's content, if it is of this kind. */
export function as<Kind extends NodeKind>(kind: Kind, node: Node | undefined): NodeOf<Kind> | undefined {
  return (node as Partial<Record<Kind, NodeOf<Kind>>> | undefined)?.[kind];
}

export function allOf<Kind extends NodeKind>(kind: Kind, nodes: readonly Node[] | undefined): NodeOf<Kind>[] {
  return (nodes ?? []).map((node) => as(kind, node)).filter((content) => content !== undefined);
}

export function strings(nodes: readonly Node[] | undefined): string[] {
  return allOf('String', nodes).map(({ sval = '' }) => sval);
}

/** The parts of a dotted name, in each form that statements give it. */
export function pathOf(node: Node | undefined): string[] {
  return strings(as('List', node)?.items ?? as('TypeName', node)?.names ?? (node && [node]));
}

export function relationPath({ schemaname, relname = '' }: RangeVar = {}): string[] {
  return schemaname === undefined ? [relname] : [schemaname, relname];
}

/** The name of a function that may be one of Postgres's own. */
export function builtInName(call: FuncCall | undefined): string | undefined {
  const path = strings(call?.funcname);
  return path.length === 1 || path[0] === 'pg_catalog' ? path.at(-1) : undefined;
}

/** The parser leaves out a zero, a false and an empty string. */
export function constantText({ isnull, ival, fval, boolval, sval, bsval }: A_Const): string | null {
  if (isnull) return null;
  if (ival) return String(ival.ival ?? 0);
  if (boolval) return String(boolval.boolval ?? false);
  return fval ? plainNumber(fval.fval ?? '0') : (sval?.sval ?? bsval?.bsval ?? '');
}

function plainNumber(text: string): string {
  const digits = text.replaceAll('_', '');
  const [, sign, prefixed] = /^(-?)(0[xob].+)$/i.exec(digits) ?? [];
  return prefixed ? `${sign}${BigInt(prefixed)}` : digits;
}

/** An option's value; undefined if it has only a name. */
export function optionText({ arg }: DefElem): string | undefined {
  if (!arg) return undefined;
  if ('Integer' in arg) return String(arg.Integer.ival ?? 0);
  if ('Boolean' in arg) return String(arg.Boolean.boolval ?? false);
  return 'Float' in arg ? plainNumber(arg.Float.fval ?? '0') : as('String', arg)?.sval;
}

export function withoutCasts(node: Node | undefined): Node | undefined {
  let inner = node;
  while (inner && 'TypeCast' in inner) inner = inner.TypeCast.arg;
  return inner;
}

/** The text of a constant, whatever it is cast to. */
export function literalText(node: Node | undefined): string | undefined {
  const constant = as('A_Const', withoutCasts(node));
  return (constant && constantText(constant)) ?? undefined;
}

/** Every object in a tree, without recursion. With `keys`, only those that have one of these properties. */
export function objectsIn(root: Node, keys?: ReadonlySet<string>): object[] {
  const objects: object[] = [root];
  const found: object[] = [];
  for (const object of objects) {
    if (Array.isArray(object)) {
      for (const item of object as unknown[]) if (typeof item === 'object' && item) objects.push(item);
      continue;
    }
    for (const key in object) {
      const child = (object as Record<string, unknown>)[key];
      if (typeof child === 'object' && child) objects.push(child);
      if (keys?.has(key) && found.at(-1) !== object) found.push(object);
    }
  }
  return keys ? found : objects;
}

import { knownAnnotationNamed } from '../schema/annotations/known';
import type { EnumSymbol } from '../schema/symbols';
import type { AnnotationDeclaration, Name, Scalar } from '../syntax/declarations';
import { normalize, quote, spellValue, unescape } from '../syntax/quoting';
import type { OpenSchema } from './open-schema';
import type { EnumValue } from './symbols';

const nodesByValue = new WeakMap<EnumSymbol, ReadonlyMap<string, Scalar>>();

/** The value that a text stands for, also in another letter case. */
export function enumValueNamed(owner: EnumSymbol, text: string): EnumValue | undefined {
  const nodes =
    nodesByValue.get(owner) ?? new Map(owner.declaration.values.toReversed().map((node) => [node.text, node]));
  nodesByValue.set(owner, nodes);
  const key = normalize(text);
  const value = owner.values.get(key) ?? owner.valuesInAnyCase.get(key.toLowerCase());
  const node = typeof value === 'string' ? nodes.get(value) : undefined;
  return node && { kind: 'value', owner, node };
}

/** The keys in `was@ {"new": "old"}`. */
export function renamedValuesIn(schema: OpenSchema, { name, value }: AnnotationDeclaration): Name[] {
  if (knownAnnotationNamed(name.text)?.name !== 'was' || !value?.text.startsWith('{')) return [];
  return schema
    .nodesAt(value.start)
    .filter(({ type }) => type === 'string')
    .filter((_, index) => index % 2 === 0)
    .map(({ start, end }) => ({ start, end, text: unescape(schema.text.slice(start + 1, end - 1)) }));
}

/** An enum value, safe wherever one can stand: in a list, in a default, or at the start of a continued line. */
export function spellEnumValue(text: string): string {
  return /[\]!^>?+&=@]/.test(text) ? quote(text) : spellValue(text);
}

import { isIdentifier } from './quote';

/** Words that cannot name a type, and the globals that generated code relies on. */
export const RESERVED_TYPE_NAMES: readonly string[] = `
  abstract any arguments as asserts await bigint boolean break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function globalThis if implements import in infer instanceof interface intrinsic keyof let never new null number
  object package private protected public readonly return static string super switch symbol this throw true try type typeof undefined unique
  unknown var void while with yield Uint8Array
`
  .trim()
  .split(/\s+/);

const capitalize = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** `Id` and `ID` give `id`, `HTMLBody` gives `htmlBody`, and `Unit Price` gives `unitPrice`. */
export function propertyName(name: string): string {
  const [first = name, ...others] = name.split(/\s+/).filter(Boolean);
  // The last capital of a run starts the next word, unless only a plural s follows.
  const lowered = /\p{Ll}/u.test(first)
    ? first.replace(/^\p{Lu}+(?=s(?!\p{Ll}))|^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase())
    : first.toLowerCase();
  return lowered + others.map(capitalize).join('');
}

/** What is left of a name for use inside an identifier: `order_line` and `Order Line` give `OrderLine`. */
export function pascalCase(name: string): string {
  return name
    .split(/[\P{ID_Continue}_]+/u)
    .map(capitalize)
    .join('');
}

/** An enum keeps its own name where that is an identifier. */
export function enumTypeName(name: string): string {
  return isIdentifier(name) ? name : asIdentifier(pascalCase(name));
}

export function asIdentifier(text: string): string {
  return isIdentifier(text) ? text : `_${text}`;
}

/** Hands out top-level names. One that is taken gets an underscore, and then a number. */
export class NameSpace {
  private readonly taken: Set<string>;
  private readonly repeats = new Map<string, number>();

  constructor(reserved: readonly string[]) {
    this.taken = new Set(reserved);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      const repeat = (this.repeats.get(wanted) ?? 0) + 1;
      this.repeats.set(wanted, repeat);
      name = `${wanted}_${repeat > 1 ? repeat : ''}`;
    }
    this.taken.add(name);
    return name;
  }
}

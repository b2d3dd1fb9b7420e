import type { Named } from '../../schema/model';
import { LONGEST_NAME } from '../../schema/sql-names';
import { snakeCase } from '../../schema/text';
import { clipToBytes } from '../../syntax/bytes';
import { show } from '../../syntax/problem';
import { normalize } from '../../syntax/quoting';
import type { DumpEnum, DumpTable } from '../database';
import { changed, type Notes } from '../notes';

/** The endings of the names that CTS derives without `naming@`. */
const DERIVED_AS_TYPED = /_(FKey|Key|Idx|Check)$/;

/** Whether `naming@ snake_case` can give every SQL name. */
export function suitsSnakeCase(types: readonly (DumpTable | DumpEnum)[]): boolean {
  const fits = ({ name }: { name: string }): boolean => snakeCase(name) === name;
  return (
    types.length > 0 &&
    types.every(
      (type) =>
        fits({ name: qualified(type) }) &&
        (type.kind === 'enum' ||
          ([...type.columns.values()].every(fits) &&
            !type.constraints.some(({ name }) => DERIVED_AS_TYPED.test(name)))),
    )
  );
}

const qualified = ({ schema, name }: DumpTable | DumpEnum): string => `${schema}_${name}`;

/** `order_line` as `OrderLine`. An underscore stays where snake_case would not put it back: `Line_1`. */
function pascalCase(sqlName: string): string {
  const words = sqlName.split('_');
  const name = words.reduce((joined, word, index) => {
    const capitalized = word.replace(/^./u, (letter) => letter.toUpperCase());
    const isEnough = snakeCase(joined + capitalized) === words.slice(0, index + 1).join('_');
    return `${joined}${isEnough ? '' : '_'}${capitalized}`;
  }, '');
  return snakeCase(name) === sqlName && normalize(name) === name ? name : sqlName;
}

/** Hands out the names of one namespace. */
export class Namer {
  private readonly taken = new Set<string>();

  constructor(private readonly isSnakeCase: boolean) {}

  isFree(sqlName: string): boolean {
    return !this.taken.has(normalize(sqlName));
  }

  claim(wanted: string): Named {
    const stem = normalize(wanted);
    let sqlName = clipToBytes(stem, LONGEST_NAME);
    for (let number = 2; this.taken.has(sqlName); number++)
      sqlName = clipToBytes(stem, LONGEST_NAME - String(number).length) + number;
    this.taken.add(sqlName);
    return { name: this.isSnakeCase ? pascalCase(sqlName) : sqlName, sqlName, annotations: [] };
  }
}

/** Brings the tables and enums of all schemas into one namespace. Of those that share a name, only public's keeps it. */
export function nameTypes(
  types: readonly (DumpTable | DumpEnum)[],
  isSnakeCase: boolean,
  notes: Notes,
): Map<DumpTable | DumpEnum, Named> {
  const uses = new Map<string, number>();
  for (const { name } of types) uses.set(name, (uses.get(name) ?? 0) + 1);
  const keepsName = ({ schema, name }: DumpTable | DumpEnum): boolean => schema === 'public' || uses.get(name) === 1;
  const namer = new Namer(isSnakeCase);
  const names = new Map<DumpTable | DumpEnum, Named>();
  for (const type of [...types.filter(keepsName), ...types.filter((other) => !keepsName(other))]) {
    const named = namer.claim(keepsName(type) ? type.name : qualified(type));
    names.set(type, { ...named, ...(type.description && { description: type.description }) });
    if (type.schema !== 'public')
      notes.addOnce(changed(type.span, `CTS has no schemas, so this moves out of ${show(type.schema)}.`));
    if (named.sqlName === type.name) continue;
    const why = keepsName(type) ? 'CTS keeps names in Unicode NFC' : 'another schema has the same name';
    const message = `${show(`${type.schema}.${type.name}`)} is renamed to ${show(named.sqlName)}: ${why}.`;
    notes.add(changed(type.span, message), type.kind === 'table' ? type : undefined);
  }
  return names;
}

import type { EnumType, Table } from '../../catalog/model';
import { snakeCase } from '../../schema/text';
import { PUBLIC } from '../../sql/names';
import { normalize } from '../../syntax/quoting';
import type { Names } from './draft';
import { groupBy } from './lookup';

const fits = ({ name }: { name: string }): boolean => snakeCase(name) === name;
const isMost = (named: readonly { name: string }[]): boolean => named.filter(fits).length * 2 > named.length;

/** Whether `naming@ snake_case` gives most of the names. The others then get `sqlName@`. */
function suitsSnakeCase(tables: readonly Table[], enums: readonly EnumType[]): boolean {
  const types = [...tables, ...enums];
  return isMost(types) && isMost([...types, ...tables.flatMap(({ columns }) => columns)]);
}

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

/** Gives each item a name of its own. Those that need no `sqlName@` choose first. */
function handOut<Item extends { name: string }>(
  items: readonly Item[],
  wanted: (item: Item) => string,
  isSnakeCase: boolean,
): Map<Item, string> {
  const taken = new Set<string>();
  const names = new Map<Item, string>();
  const isOdd = (item: Item): boolean => wanted(item) !== item.name || (isSnakeCase && !fits(item));
  for (const item of [...items.filter((other) => !isOdd(other)), ...items.filter(isOdd)]) {
    const stem = normalize(isSnakeCase ? pascalCase(snakeCase(wanted(item))) : wanted(item));
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    names.set(item, name);
  }
  return names;
}

/** CTS's names are flat. Of those that share a name in SQL, only the one in `public` keeps it. */
export function nameAll(tables: readonly Table[], enums: readonly EnumType[]): Names {
  const isSnakeCase = suitsSnakeCase(tables, enums);
  const types = [...enums, ...tables];
  const uses = groupBy(types, ({ name }) => name);
  const flat = ({ schema, name }: Table | EnumType): string =>
    schema === PUBLIC || uses.get(name)?.length === 1 ? name : `${schema}_${name}`;
  const fieldsOf = ({ columns }: Table): Map<string, string> =>
    new Map([...handOut(columns, ({ name }) => name, isSnakeCase)].map(([column, name]) => [column.name, name]));
  return {
    isSnakeCase,
    types: handOut(types, flat, isSnakeCase),
    fields: new Map(tables.map((table) => [table, fieldsOf(table)])),
  };
}

/** The value of `sqlName@`, where the name in CTS does not give the one in SQL. */
export function oddSqlName({ isSnakeCase }: Names, name: string, sqlName: string): string | undefined {
  return (isSnakeCase ? snakeCase(name) : name) === sqlName ? undefined : sqlName;
}

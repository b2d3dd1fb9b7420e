import type { Node } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { isCatalogType } from '../../../schema/types/table';
import { namesIn } from '../../../sql/lexer';
import { PUBLIC, type QualifiedName } from '../../../sql/names';
import { spaceOfFirstArgument, NAMING_TYPES, type Space } from '../../../sql/needs';
import { as, builtInName, objectsIn, strings } from '../../../sql/nodes';
import { quoteText } from '../../../sql/quote';
import { indexOf, nameAt, pathFrom, textAt, type Edit, type Parsed, type Range } from './tokens';

/** A place where a statement looks up a table, a type, a function or the like. */
export interface Reference {
  readonly space: Space;
  readonly path: readonly string[];
  /** Set for a type, which Postgres's own of that name would hide. */
  readonly isType?: boolean;
  /** Makes it name something else. */
  readonly redirect: (name: QualifiedName) => Edit[];
}

const spell = ({ schema, name }: QualifiedName): string => `${quoteIfNeeded(schema)}.${quoteIfNeeded(name)}`;

export function referencesIn({ statement, node }: Parsed): Reference[] {
  const references: Reference[] = [];
  const objects = objectsIn(node) as Record<string, unknown>[];
  const queryNames = new Set(objects.map(({ ctename }) => ctename));
  const add = (space: Space, path: string[], start: number, isType = false, more?: (name: string) => Edit[]): void => {
    const range: Range = [start, start + 2 * path.length - 1];
    // The parser makes up names for SQL's own syntax, such as `integer` or TRIM.
    if (nameAt(statement, range[1] - 1) !== path.at(-1)) return;
    // Postgres may have a function of any name, which would come first.
    const isFound = (name: QualifiedName): boolean =>
      space === 'relation' && name.schema === PUBLIC && !isCatalogType(name.name) && !queryNames.has(name.name);
    const redirect = (name: QualifiedName): Edit[] => [
      { range, text: isFound(name) ? quoteIfNeeded(name.name) : spell(name) },
      ...(more?.(name.name) ?? []),
    ];
    references.push({ space, path, isType, redirect });
  };
  const addLiteral = (space: Space | undefined, value: Node | undefined): void => {
    const { sval, location = 0 } = as('A_Const', value) ?? {};
    if (!space || sval?.sval === undefined) return;
    const [, name = '', signature = ''] = /^([^]*?)(\([^"]*)?$/.exec(sval.sval) ?? [];
    const start = statement.tokenIndexAt(location);
    const redirect = (to: QualifiedName): Edit[] => [
      { range: [start, start + 1], text: quoteText(spell(to) + signature) },
    ];
    references.push({ space, path: namesIn(name), redirect });
  };
  /** Columns that are qualified with the table's name must follow it. */
  const qualifiersOf = (table: string, name: string): Edit[] =>
    objects.flatMap((object) => {
      const { fields = [], location = 0 } = as('ColumnRef', object as Node) ?? {};
      if (as('String', fields.at(-2))?.sval !== table) return [];
      const start = statement.tokenIndexAt(location);
      return { range: [start, start + 2 * fields.length - 3] as const, text: quoteIfNeeded(name) };
    });
  for (const object of objects) {
    const { relname, schemaname, alias, names, pct_type: isColumnType, funcname, collname, location } = object;
    const at = (): number => statement.tokenIndexAt(location as number);
    const { FuncCall: call, TypeCast: cast } = object as Partial<
      Record<'FuncCall' | 'TypeCast', Record<string, never>>
    >;
    if (cast)
      addLiteral(NAMING_TYPES.get(strings(as('TypeCast', object as Node)?.typeName?.names).at(-1)), cast['arg']);
    if (call) addLiteral(spaceOfFirstArgument(builtInName(call)), as('FuncCall', object as Node)?.args?.[0]);
    if (typeof location !== 'number' || location < 0) continue;
    if (typeof relname === 'string' && (typeof schemaname === 'string' || !queryNames.has(relname))) {
      const path = typeof schemaname === 'string' ? [schemaname, relname] : [relname];
      add('relation', path, at(), false, (name) => (alias ? [] : qualifiersOf(relname, name)));
    } else if (Array.isArray(names)) {
      const path = strings(names as Node[]).slice(0, isColumnType ? -1 : undefined);
      add('relation', path, at(), !isColumnType);
      // The option of an aggregate or an operator that names a function parses as a type.
      if ('DefineStmt' in node) add('function', path, at());
    } else if (Array.isArray(funcname)) {
      add('function', strings(funcname as Node[]), at());
    } else if (Array.isArray(collname)) {
      add('other', strings(collname as Node[]), at() + 1);
    }
  }
  const trigger = as('CreateTrigStmt', node) ?? as('CreateEventTrigStmt', node);
  if (trigger) {
    let start = indexOf(statement, 'execute');
    while (start < statement.tokens.length && !/^(function|procedure)$/i.test(textAt(statement, start + 1)))
      start = indexOf(statement, 'execute', start + 1);
    add('function', strings(trigger.funcname), pathFrom(statement, start + 2)[0]);
  }
  return references;
}

import type { Node } from 'libpg-query';
import { arrayLiteral, readArrayLiteral } from '../../schema/values/array-literal';
import { isSameName } from '../../sql/names';
import { as, objectsIn, strings } from '../../sql/nodes';
import { quoteText } from '../../sql/quote';
import type { Database } from './database-state';
import { baseTypeOf } from './rows/cells';
import type { EnumState } from './state';
import { typeName, typeText } from './text/types';
import { editAll, editExpression, type Editor } from './texts';

/** Postgres keeps an enum's value by its number, so rows and expressions follow a rename. */
export function renameEnumValue(database: Database, type: EnumState, from: string, to: string): void {
  const isOfType = (text: string): boolean => isSameName(typeName(baseTypeOf(database, text)), type);
  const renamed = (value: string): string => {
    const items = value === from ? undefined : readArrayLiteral(value);
    if (!items?.includes(from)) return value === from ? to : value;
    return arrayLiteral(items.map((item) => (item === from ? to : item)));
  };
  const editor =
    (valuesIn: (node: Node) => Node[]): Editor =>
    ({ statement, node }) =>
      valuesIn(node).flatMap((value) => {
        const { sval, location = 0 } = as('A_Const', value) ?? {};
        if (sval?.sval === undefined || renamed(sval.sval) === sval.sval) return [];
        const start = statement.tokenIndexAt(location);
        return { range: [start, start + 1] as const, text: quoteText(renamed(sval.sval)) };
      });
  const names = new Set<string | undefined>();
  for (const { columns, records } of database.tables()) {
    for (const column of columns.filter((other) => isOfType(other.type))) {
      names.add(column.name);
      column.default = editExpression(
        column.default,
        from,
        editor((node) => [node]),
      );
      for (const { cells } of records) {
        const cell = cells[column.slot];
        if (typeof cell === 'string') cells[column.slot] = renamed(cell);
      }
    }
  }
  const isColumn = (node: Node | undefined): boolean =>
    !!as('ColumnRef', node) && names.has(strings(as('ColumnRef', node)?.fields).at(-1));
  // Those that are cast to the type, or compared with a column of it.
  const valuesIn = (root: Node): Node[] =>
    (objectsIn(root) as Node[]).flatMap((node) => {
      const [cast, { lexpr, rexpr }] = [as('TypeCast', node), as('A_Expr', node) ?? {}];
      const value =
        cast && isOfType(typeText(cast.typeName))
          ? cast.arg
          : isColumn(lexpr)
            ? rexpr
            : isColumn(rexpr)
              ? lexpr
              : undefined;
      return as('List', value)?.items ?? as('A_ArrayExpr', value)?.elements ?? value ?? [];
    });
  editAll(database, from, editor(valuesIn));
}

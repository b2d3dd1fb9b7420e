import { namesIn } from '../sql/lexer';
import type { Constraint, Index } from './model';

/** Whether a constraint or an index has the column. In an expression, any name that is spelled like it counts. */
export function usesColumn(part: Constraint | Index, column: string): boolean {
  const isIn = (sql: string | undefined): boolean => sql !== undefined && namesIn(sql).includes(column);
  if (part.kind === 'check') return isIn(part.expression);
  if (part.kind === 'foreign key') return part.columns.includes(column);
  return (
    part.elements.some((element) => element.column === column || isIn(element.expression)) ||
    part.include?.includes(column) === true ||
    isIn(part.where)
  );
}

import type { Cursor, Word } from './cursor';
import { expectsOperand } from './index-clause';
import type { Source } from './source';
import { readName, readTail, type Places } from './tail';

export interface CheckClause {
  readonly name: Word | undefined;
  readonly expression: Source;
  readonly places: Places<'noInherit' | 'notValid'>;
}

export interface ComputedClause {
  readonly expression: Source;
  readonly isVirtual: boolean;
}

export function readCheck(cursor: Cursor): CheckClause {
  const name = readName(cursor);
  const expression = cursor.expression(
    () => (cursor.sees('no inherit') || cursor.sees('not valid')) && !expectsOperand(cursor),
  );
  const places = readTail(cursor, {
    noInherit: () => cursor.take('no inherit'),
    notValid: () => cursor.take('not valid'),
  });
  return { name, expression, places };
}

export function readComputed(cursor: Cursor): ComputedClause {
  const expression = cursor.expression(
    () => (cursor.sees('virtual') || cursor.sees('stored')) && !cursor.peek(1) && !expectsOperand(cursor),
  );
  return { expression, isVirtual: cursor.takeOneOf(['virtual', 'stored']) === 'virtual' };
}

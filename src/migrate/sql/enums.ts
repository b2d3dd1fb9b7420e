import { commentOn, POSTGRES } from '../../emit/postgres/dialect';
import { quoteEnum } from '../../emit/postgres/quote';
import { quoteText } from '../../sql/quote';
import type { EnumChange } from '../changes/enums';

/** Completes an enum whose renames are done. */
export function alterEnum(change: EnumChange): string[] {
  if (change.rebuilt) return [POSTGRES.createEnum(change.new)];
  const { sqlName, values, description } = change.new;
  const type = `TYPE ${quoteEnum(sqlName)}`;
  const statements: string[] = [];
  let place = '';
  for (const value of values.toReversed()) {
    if (change.added.has(value)) statements.push(`ALTER ${type} ADD VALUE ${quoteText(value)}${place};`);
    else place = ` BEFORE ${quoteText(value)}`;
  }
  statements.reverse();
  if (description !== change.old.description) statements.push(commentOn(type, description));
  return statements;
}

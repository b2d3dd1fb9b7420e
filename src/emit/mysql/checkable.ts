import type { Action, Field, Table } from '../../schema/model';
import { isCounted } from '../../schema/types/traits';
import { nameOf, tokensOf } from '../../sql/lexer';
import { quoteName } from './quote';

type Actions = Readonly<Record<'onUpdate' | 'onDelete', Action | 'set default'>>;

const hasEffect = ({ onUpdate, onDelete }: Actions): boolean =>
  [onUpdate, onDelete].some((action) => action === 'cascade' || action === 'set null');

/** MySQL refuses a CHECK on a column that it numbers, or whose foreign key cascades or sets null. */
export function canHaveCheck(field: Field, { constraints = [] }: Table): boolean {
  if (isCounted(field) || (field.reference && hasEffect(field.reference))) return false;
  return !constraints.some(
    (part) => part.kind === 'foreign key' && hasEffect(part) && part.fields.includes(field.name),
  );
}

/** The first field that raw SQL names and that cannot have a CHECK. */
export function uncheckableFieldIn(sql: string, table: Table): Field | undefined {
  const tokens = tokensOf(sql);
  const isCall = (index: number): boolean => sql[tokens[index + 1]?.start ?? -1] === '(';
  // MySQL ignores the letter case of a column's name, even in quotes.
  const names = new Set(tokens.map((token, index) => !isCall(index) && nameOf(sql, token)?.toLowerCase()));
  const isNamed = (name: string): boolean => names.has(name) || sql.toLowerCase().includes(quoteName(name));
  return table.fields.find((field) => !canHaveCheck(field, table) && isNamed(field.sqlName.toLowerCase()));
}

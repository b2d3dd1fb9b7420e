import { isSqlParserLoaded, parseSql } from '../sql/parser';
import { quoteName } from '../sql/quote';
import { quote, spellName } from '../syntax/quoting';

/** The words that the lists and tails of annotations reserve, which are read without Postgres's parser. */
const CLAUSE_WORDS =
  /^(asc|collate|deferrable|desc|include|initially|not|nulls|references|stored|using|virtual|where|with)$/i;

function isReserved(word: string): boolean {
  return isSqlParserLoaded() && 'reason' in parseSql(`CREATE TABLE ${word} (${word} ${word})`);
}

/** A name in an SQL line: in quotes only if it needs them. */
export function spellInSql(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !isReserved(name) ? name : quoteName(name);
}

/** A name in an annotation's expression or list. There a keyword in mixed case, such as `End`, is a field. */
export function spellInClause(name: string): string {
  if (spellName(name) !== name || /^\d/.test(name) || CLAUSE_WORDS.test(name)) return quote(name);
  return (name === name.toLowerCase() || name === name.toUpperCase()) && isReserved(name) ? quote(name) : name;
}

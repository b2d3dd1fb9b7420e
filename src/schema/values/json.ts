import { LIMITS } from '../../syntax/limits';
import { show } from '../../syntax/problem';
import type { Json } from '../model';
import { unstorable } from '../text';
import { InvalidValue } from './invalid-value';

/** In text that is known to be JSON: a string (with its colon if it is a key), a number or a bracket. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]/g;
// Well inside what Postgres's numeric type, which JSONB stores numbers in, can hold.
const LONGEST_NUMBER = 8000;

export function isJson(text: string): boolean {
  if (!/^\s*([[{"\d-]|true|false|null)/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function nestsTooDeep(json: string, most: number = LIMITS.nesting): boolean {
  let depth = 0;
  for (const [token] of json.matchAll(TOKEN)) {
    if ((token === '[' || token === '{') && ++depth > most) return true;
    if (token === ']' || token === '}') depth--;
  }
  return false;
}

const isNumber = (token: string): boolean => /^[-\d]/.test(token);

/** The same text for all spellings of a number: its digits, and where the point falls. */
function canonicalNumber(token: string): string {
  const [mantissa = '', exponent = '0'] = token.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.replace('-', '').split('.');
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits === ''
    ? '0'
    : `${token.startsWith('-') ? '-' : ''}${digits.slice(0, end)}e${Number(exponent) + digits.length - fraction.length}`;
}

/** Whether a number comes back the same from a double. */
export function fitsDouble(number: string): boolean {
  return canonicalNumber(number) === canonicalNumber(String(Number(number)));
}

/** The first number in some JSON that a double would round. */
export function roundedNumberIn(json: string): string | undefined {
  for (const [token] of json.matchAll(TOKEN)) if (isNumber(token) && !fitsDouble(token)) return token;
  return undefined;
}

/** Why JSONB cannot store one of the keys or strings in some JSON, if it cannot. */
export function unstorableInJson(json: string): string | undefined {
  if (!json.includes('\\u')) return unstorable(json);
  for (const [, quoted] of json.matchAll(TOKEN)) {
    const badCharacter = quoted && unstorable(JSON.parse(quoted) as string);
    if (badCharacter) return badCharacter;
  }
  return undefined;
}

/** Parses JSON, keeping as a string each number that a double would round. */
export function parseExactly(json: string): Json {
  return JSON.parse(
    json.replace(TOKEN, (token: string) => {
      if (!isNumber(token)) return token;
      return fitsDouble(token) ? String(Number(token)) : `"${token}"`;
    }),
  ) as Json;
}

/** The same text for JSON values that the database takes for equal. */
export function jsonIdentity(json: string): string {
  const tagged = json.replace(TOKEN, (token: string) =>
    isNumber(token) ? `"n${canonicalNumber(token)}"` : token.replace(/^"/, '"s'),
  );
  return JSON.stringify(JSON.parse(tagged), (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** Accepts JSON that a JSONB column stores whole. */
export function parseJson(text: string): string | InvalidValue {
  if (!isJson(text))
    return new InvalidValue(
      `${show(text)} is not JSON.`,
      'If it holds commas or is a JSON string, quote it and double its quotes: "{""a"": 1, ""b"": 2}"',
    );
  if (nestsTooDeep(text))
    return new InvalidValue(`This JSON nests more than ${LIMITS.nesting} deep.`, 'Flatten it.', 'limit');
  const badCharacter = unstorableInJson(text);
  if (badCharacter)
    return new InvalidValue(`This JSON holds ${badCharacter}, which Postgres cannot store.`, 'Remove it.');
  const openObjects: Set<string>[] = [];
  for (const [token, quoted, colon] of text.matchAll(TOKEN)) {
    if (token === '{') openObjects.push(new Set());
    else if (token === '}') openObjects.pop();
    else if (
      isNumber(token) &&
      (token.length > LONGEST_NUMBER || Math.abs(Number(token.split(/e/i)[1] ?? 0)) > LONGEST_NUMBER)
    ) {
      return new InvalidValue(
        `The number ${show(token)} is too large or too long for JSON in a database.`,
        'Make it a string.',
      );
    }
    if (quoted === undefined || !colon) continue;
    const string = JSON.parse(quoted) as string;
    if (openObjects.at(-1)?.has(string))
      return new InvalidValue(
        `This JSON has the key ${show(string)} twice, and the database would keep only one.`,
        'Remove one of them.',
      );
    openObjects.at(-1)?.add(string);
  }
  return text;
}

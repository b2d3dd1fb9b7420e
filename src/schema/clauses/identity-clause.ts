import type { Identity } from '../model';
import type { Draft } from '../symbols';
import type { Cursor } from './cursor';
import { textOfToken } from './source';
import { readTail } from './tail';

/** `always` or `by default`, then a sequence's options in parentheses. */
export function readIdentity(cursor: Cursor): Identity {
  const identity: Draft<Identity> = { generated: cursor.expect('always', 'by default') };
  if (!cursor.take('(')) return identity;
  const option =
    (key: 'start' | 'increment' | 'min' | 'max' | 'cache', ...phrases: string[]) =>
    (): void => {
      if (cursor.takeOneOf(phrases)) identity[key] = readInteger(cursor);
    };
  readTail(cursor, {
    start: option('start', 'start with', 'start'),
    increment: option('increment', 'increment by', 'increment'),
    min: () => cursor.take('no minvalue') || option('min', 'minvalue')(),
    max: () => cursor.take('no maxvalue') || option('max', 'maxvalue')(),
    cache: option('cache', 'cache'),
    cycle: () => cursor.take('no cycle') || (cursor.take('cycle') && (identity.cycle = true)),
  });
  if (!cursor.take(')')) cursor.unexpected('start, increment, minvalue, maxvalue, cache, cycle or ")"');
  return identity;
}

function readInteger(cursor: Cursor): string {
  const sign = cursor.takeOneOf(['-', '+']) ?? '';
  const digits = textOfToken(cursor.source, cursor.peek());
  if (!/^\d{1,30}$/.test(digits)) cursor.unexpected('a whole number');
  cursor.position++;
  return String(BigInt(sign + digits));
}

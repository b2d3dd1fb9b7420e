import type { Span } from '../../syntax/problem';
import type { Deferral } from '../model';
import { ClauseError, type Cursor, type Word } from './cursor';

/** Where each option of a tail is written. */
export type Places<Option extends string> = Partial<Record<Option, Span>>;

/** `name:`, but not the start of a cast. */
export function readName(cursor: Cursor): Word | undefined {
  if (!cursor.sees(':', 1) || cursor.sees(':', 2)) return undefined;
  const name = cursor.name();
  cursor.position++;
  return name;
}

/** Reads options in any order, each at most once. A reader takes nothing if its option does not come next. */
export function readTail<Option extends string>(
  cursor: Cursor,
  readers: Record<Option, () => unknown>,
): Places<Option> {
  const places: Places<Option> = {};
  for (;;) {
    const start = cursor.position;
    const option = (Object.keys(readers) as Option[]).find((name) => (readers[name](), cursor.position > start));
    if (option === undefined) return places;
    if (places[option]) throw new ClauseError(cursor.spanFrom(start), 'This is given twice.', 'Remove one of them.');
    places[option] = cursor.spanFrom(start);
  }
}

export function readDeferral(cursor: Cursor): Deferral | undefined {
  const start = cursor.position;
  const kind = cursor.takeOneOf(['deferrable', 'not deferrable']);
  const initially = cursor.take('initially') ? cursor.expect('deferred', 'immediate') : undefined;
  const said = kind ?? (initially && cursor.takeOneOf(['deferrable', 'not deferrable']));
  if (initially !== 'deferred') return said === 'deferrable' ? 'immediate' : undefined;
  if (said !== 'not deferrable') return 'deferred';
  throw new ClauseError(cursor.spanFrom(start), 'A constraint that is initially deferred must be deferrable.');
}

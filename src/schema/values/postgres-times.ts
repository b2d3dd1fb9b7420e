import { count, show } from '../../syntax/problem';
import { DATE_HINT, namesNoDay } from './dates';
import { changedValue, InvalidValue, type Reading } from './invalid-value';
import { parseTemporal, type TemporalKind } from './times';

// Postgres reads far more spellings than these. So a text counts as refused only where that is certain, or where CTS reads it
// and Postgres could not take it for anything else.

const WORD = /infinity|epoch|allballs|now|today|tomorrow|yesterday/i;
const MOVING_WORD = /now|today|tomorrow|yesterday/i;
const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
const ISO_DATE = String.raw`\d{4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.)\d\d?`;
const NAMED_DATE = String.raw`\d\d?(?: ${MONTH},? |-${MONTH}-)\d{4}|${MONTH} \d\d?,? \d{4}`;
const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m(?!\w))?(?: ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?))?`;
/** What Postgres reads whatever its DateStyle is. */
const CERTAIN_MOMENT = new RegExp(
  `^(?:\\d{4}-\\d\\d-\\d\\dT${CLOCK}|(?:${ISO_DATE}|${NAMED_DATE})(?:,? ${CLOCK})?)$`,
  'i',
);
const CERTAIN_TIME = new RegExp(`^${CLOCK}$`, 'i');
const LEADING_CLOCK = new RegExp(String.raw`^(?:${ISO_DATE}[T ])?(\d\d?):(\d\d)(?::(\d\d)|(?![.:\d]))`, 'i');
const ZONE = /(?<=(?::\d\d|[.,]\d{1,99}|m\.?) ?)(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)$/i;
const DOTTED_DATE = /^(\d\d?)\. ?(\d\d?)\./;
const LONGEST = 200;

/** Undefined if Postgres must not be handed this text. */
export function readTemporal(typed: string, kind: TemporalKind, decimals: number): Reading | undefined {
  if (typed.length > LONGEST) return {};
  const text = typed.replace(/[ \t\n\r\f\v]+/g, ' ');
  if (MOVING_WORD.test(text))
    return ambiguous(
      `${show(text)} is evaluated only once, when the script runs.`,
      'Write the time, or the default =now.',
    );
  if (WORD.test(text)) return {};
  if (isImpossible(text, kind)) return undefined;
  if (/(utc|gmt|z|m\.?)[-+]\d/i.test(text))
    return ambiguous(
      `In ${show(text)}, Postgres takes the letters for a zone's name, and counts the offset westwards.`,
      'Write it like 21:30+02:00.',
    );
  const own = parseTemporal(text, kind === 'date' ? 'timestamp' : kind);
  if (dependsOnDateStyle(text, own))
    return ambiguous(`How Postgres reads ${show(text)} depends on its DateStyle setting.`, DATE_HINT);
  const digits = /:\d\d\.(\d*[1-9])/.exec(text)?.[1]?.length ?? 0;
  if (digits > decimals && kind !== 'date') {
    const message = `${show(text)} would be rounded: the field keeps ${count(decimals, 'decimal')} of a second.`;
    return { caveat: changedValue(message, 'Remove the extra decimals.') };
  }
  if (own instanceof InvalidValue) return {};
  const reading = withZone(text, kind, own);
  if ((kind === 'time' ? CERTAIN_TIME : CERTAIN_MOMENT).test(text)) return reading;
  // CTS itself refuses a date with a time, even midnight.
  const isOwn = !reading.caveat && !(parseTemporal(text, kind) instanceof InvalidValue);
  return isOwn ? undefined : { caveat: reading.caveat };
}

function ambiguous(message: string, hint: string): Reading {
  return { caveat: new InvalidValue(message, hint, 'ambiguous-value') };
}

function isImpossible(text: string, kind: TemporalKind): boolean {
  if (!/\d/.test(text) || (kind !== 'time' && /^\d{1,4}$/.test(text))) return true;
  const [, hours = 0, minutes = 0, seconds = 0] = LEADING_CLOCK.exec(text)?.map(Number) ?? [];
  return hours > 24 || minutes > 59 || seconds > 60 || (!/bc/i.test(text) && namesNoDay(text));
}

function dependsOnDateStyle(text: string, own: string | InvalidValue): boolean {
  if (own instanceof InvalidValue) return own.code === 'ambiguous-value';
  const [, day = NaN, month] = DOTTED_DATE.exec(text)?.map(Number) ?? [];
  return day <= 12 && day !== month;
}

/** CTS converts a zone to UTC, and takes UTC where there is none. Postgres does neither. */
function withZone(text: string, kind: TemporalKind, own: string): Reading {
  const local = text.replace(ZONE, '').trimEnd();
  if (kind === 'timestamptz') {
    const message = `${show(text)} has no zone, so Postgres uses the time zone of the session.`;
    return local === text ? { value: own, ...ambiguous(message, 'Add its zone, such as Z for UTC.') } : { value: own };
  }
  const value = parseTemporal(local, kind === 'date' ? 'timestamp' : kind);
  if (value instanceof InvalidValue) return {};
  if (kind === 'date') {
    const caveat = changedValue(`${show(text)} has a time of day, which a date field loses.`, 'Remove the time.');
    return { value: value.slice(0, 10), caveat: value.endsWith('T00:00:00') ? undefined : caveat };
  }
  const caveat = changedValue(
    `Postgres drops the zone of ${show(text)} without converting it.`,
    'Write the time in UTC.',
  );
  return { value, caveat: value === own ? undefined : caveat };
}

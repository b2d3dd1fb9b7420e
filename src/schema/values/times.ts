import { show } from '../../syntax/problem';
import { DATE_HINT, formatDate, pad, readDate } from './dates';
import { InvalidValue } from './invalid-value';

export type TemporalKind = 'date' | 'time' | 'timestamp' | 'timestamptz';

interface Clock {
  /** Since midnight in UTC, so below 0 or past a day where a zone moves the date. */
  readonly seconds: number;
  /** With its point, or empty. */
  readonly fraction: string;
}

const DAY = 86_400;
const CLOCK =
  /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?(?:([-+])(\d\d)(?::?(\d\d))?)?$/i;
const LONGEST_MOMENT = 100;
/** Most values in a large file are written as the model has them. February 29 is left to the full check. */
const PLAIN_DATE =
  /(?!0000)\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?!02)(?:0[1-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)/
    .source;
const PLAIN_TIME = /(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{0,5}[1-9])?/.source;
const PLAIN_MOMENT = new RegExp(`^${PLAIN_DATE}[T ]${PLAIN_TIME}$`);
const PLAIN: Readonly<Record<TemporalKind, RegExp>> = {
  date: new RegExp(`^${PLAIN_DATE}$`),
  time: new RegExp(`^${PLAIN_TIME}$`),
  timestamp: PLAIN_MOMENT,
  timestamptz: PLAIN_MOMENT,
};

export function parseTemporal(typed: string, kind: TemporalKind): string | InvalidValue {
  if (PLAIN[kind].test(typed)) return typed.replace(' ', 'T') + (kind === 'timestamptz' ? 'Z' : '');
  const text = typed.slice(0, LONGEST_MOMENT).replace(/\s+/g, ' ');
  if (typed.length > LONGEST_MOMENT) return new InvalidValue(`${show(typed)} is not a date or a time.`, DATE_HINT);
  if (kind === 'time') {
    const clock = readClock(text, text);
    return clock instanceof InvalidValue ? clock : formatClock(clock);
  }
  const date = readDate(text);
  if (date instanceof InvalidValue) return date;
  const clock = date.rest === '' ? { seconds: 0, fraction: '' } : readClock(date.rest.replace(/^(T|,? )/i, ''), text);
  if (clock instanceof InvalidValue) return clock;
  if (kind === 'date') {
    return date.rest === ''
      ? formatDate(date.day)
      : new InvalidValue(
          `${show(text)} has a time of day, which a date field would lose.`,
          'Remove the time, or make the field a date and time: #@',
        );
  }
  let { day } = date;
  if (clock.seconds < 0 || clock.seconds >= DAY) {
    const moved = new Date(0);
    moved.setUTCFullYear(day.year, day.month - 1, day.day + Math.floor(clock.seconds / DAY));
    day = { year: moved.getUTCFullYear(), month: moved.getUTCMonth() + 1, day: moved.getUTCDate() };
  }
  if (day.year < 1 || day.year > 9999)
    return new InvalidValue(`In UTC, ${show(text)} falls outside the years 1 to 9999.`, DATE_HINT);
  return `${formatDate(day)}T${formatClock(clock)}${kind === 'timestamptz' ? 'Z' : ''}`;
}

function readClock(text: string, whole: string): Clock | InvalidValue {
  const [, hours, minutes, seconds = '0', decimals = '', half, sign, zoneHours = '0', zoneMinutes = '0'] =
    CLOCK.exec(text) ?? [];
  const hour = Number(hours);
  const exists =
    (half ? hour >= 1 && hour <= 12 : minutes !== undefined && hour <= 23) &&
    Number(minutes ?? 0) < 60 &&
    Number(seconds) < 60 &&
    Number(zoneHours) < 16 &&
    Number(zoneMinutes) < 60;
  if (!exists) {
    return new InvalidValue(
      `${show(whole)} ${text === whole ? 'is not' : 'does not end in'} a time of day.`,
      'Write the time like 09:30, 9:30 PM or 09:30:15+02:00.',
    );
  }
  const fraction = decimals.replace(/0+$/, '');
  if (fraction.length > 6)
    return new InvalidValue(
      `${show(whole)} would be rounded: a time keeps six decimals of a second.`,
      'Remove the extra decimals.',
    );
  const hourOfDay = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return {
    seconds: (hourOfDay * 60 + Number(minutes ?? 0) - offset) * 60 + Number(seconds),
    fraction: fraction && `.${fraction}`,
  };
}

function formatClock({ seconds, fraction }: Clock): string {
  const sinceMidnight = (seconds + DAY) % DAY;
  return `${pad(Math.floor(sinceMidnight / 3600))}:${pad(Math.floor(sinceMidnight / 60) % 60)}:${pad(sinceMidnight % 60)}${fraction}`;
}

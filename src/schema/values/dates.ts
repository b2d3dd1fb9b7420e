import { show } from '../../syntax/problem';
import { InvalidValue } from './invalid-value';

export interface CalendarDay {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4}|\d\d)(?![\d:])/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?!\d)/i;

export const DATE_HINT = 'Write it like 2024-01-31.';

/** Reads the date that a text starts with, and gives the rest of the text too. */
export function readDate(text: string): { day: CalendarDay; rest: string } | InvalidValue {
  const found = readingsOf(text);
  if (!found) return new InvalidValue(`${show(text)} is not a date.`, DATE_HINT);
  if (found.year.length < 4)
    return new InvalidValue(`${show(text)} is ambiguous: its year has only two digits.`, DATE_HINT, 'ambiguous-value');
  const [day, other] = found.readings
    .map(([month, dayOfMonth]) => ({ year: Number(found.year), month, day: dayOfMonth }))
    .filter(exists);
  if (!day) return new InvalidValue(`${show(text)} is not a day of the calendar.`, DATE_HINT);
  if (other && other.month !== day.month) {
    return new InvalidValue(
      `${show(text)} is ambiguous: the day or the month could come first.`,
      `Write ${formatDate(day)} or ${formatDate(other)}, whichever you mean.`,
      'ambiguous-value',
    );
  }
  return { day, rest: text.slice(found.length) };
}

/** Whether a text starts like a date that the calendar lacks, whichever of day and month comes first. */
export function namesNoDay(text: string): boolean {
  const found = readingsOf(text.replace(/^(\d\d?)\. ?(\d\d?)\./, '$1/$2/'));
  return (
    found?.year.length === 4 && !found.readings.some(([month, day]) => exists({ year: Number(found.year), month, day }))
  );
}

function readingsOf(
  text: string,
): { year: string; readings: [month: number, day: number][]; length: number } | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return { year: iso[1] ?? '', readings: [[Number(iso[3]), Number(iso[4])]], length: iso[0].length };
  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [first, second] = [Number(numeric[1]), Number(numeric[3])];
    // Wherever dates are written with dots, the day comes first.
    return {
      year: numeric[4] ?? '',
      readings:
        numeric[2] === '.'
          ? [[second, first]]
          : [
              [second, first],
              [first, second],
            ],
      length: numeric[0].length,
    };
  }
  const named = DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text);
  const { day, month = '', year = '' } = named?.groups ?? {};
  const monthNumber = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  return named && monthNumber > 0
    ? { year, readings: [[monthNumber, Number(day)]], length: named[0].length }
    : undefined;
}

function exists({ year, month, day }: CalendarDay): boolean {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return year >= 1 && day >= 1 && day <= (month === 2 && !isLeapYear ? 28 : (DAYS_IN_MONTH[month - 1] ?? 0));
}

export function pad(number: number, width = 2): string {
  return String(number).padStart(width, '0');
}

export function formatDate({ year, month, day }: CalendarDay): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

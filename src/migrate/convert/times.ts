import { MOST_SECOND_DECIMALS } from '../../schema/types/table';
import type { Cast, CastStep } from './cast';
import type { ItemType } from './column-type';

const SECONDS_ROUNDED = 'Fractions of a second are rounded.';
const IN_UTC: CastStep = (value) => `(${value} AT TIME ZONE 'UTC')`;

const isTimeOfDay = ({ builtIn }: ItemType): boolean => builtIn === 'time' || builtIn === 'timetz';

export function isTemporal(type: ItemType): boolean {
  return isTimeOfDay(type) || type.kind === 'date' || type.kind === 'timestamp' || type.kind === 'timestamptz';
}

export function hasZone({ builtIn = '' }: ItemType): boolean {
  return builtIn.includes('tz');
}

function decimalsOf({ kind, sql }: ItemType): number {
  return kind === 'date' ? 0 : Number(sql.modifiers.find((each) => /^\d/.test(each)) ?? MOST_SECOND_DECIMALS);
}

export function betweenTimes(from: ItemType, to: ItemType): Cast | undefined {
  if (isTimeOfDay(from) ? !isTimeOfDay(to) : from.kind === 'date' && isTimeOfDay(to)) return undefined;
  if (to.kind === 'date') return { steps: [to.spelling], changes: ['Each value loses its time of day.'] };
  const losesZone = from.builtIn === 'timetz' && to.builtIn === 'time';
  const first = losesZone ? [IN_UTC] : from.kind === 'timestamp' && to.builtIn === 'timetz' ? ['TIMESTAMPTZ'] : [];
  return {
    steps: from.builtIn === to.builtIn ? [] : [...first, to.spelling],
    changes: [
      isTimeOfDay(to) && !isTimeOfDay(from) && 'Each value loses its date.',
      losesZone && 'Each value becomes UTC, and loses its zone.',
      decimalsOf(from) > decimalsOf(to) && SECONDS_ROUNDED,
    ],
  };
}

/** A plain cast to a type without a zone would ignore the zone in the text. */
export function textToTime(to: ItemType): Cast {
  if (to.kind === 'date') return { steps: [to.spelling], changes: ['Only the date is kept, as it is written.'] };
  const first = to.builtIn === 'time' ? ['TIMETZ', IN_UTC] : to.builtIn === 'timestamp' ? ['TIMESTAMPTZ'] : [];
  return {
    steps: [...first, to.spelling],
    changes: [
      isTimeOfDay(to) && 'Only the time of day is kept.',
      !hasZone(to) && 'A time with a zone becomes UTC.',
      `Seconds are rounded to ${decimalsOf(to)} decimals.`,
    ],
    needsUtc: true,
  };
}

/** An interval's last field is the smallest unit that it keeps. */
export function betweenIntervals(from: ItemType, to: ItemType): Cast {
  const units = ['year', 'month', 'day', 'hour', 'minute', 'second'];
  const unitOf = ({ sql }: ItemType): number => units.indexOf(/[a-z]+$/.exec(sql.modifiers[0] ?? '')?.[0] ?? 'second');
  const hasSeconds = Math.min(unitOf(from), unitOf(to)) === units.length - 1;
  return {
    steps: [],
    changes: [
      unitOf(from) > unitOf(to) && `Any part smaller than one ${units[unitOf(to)]} is cut off.`,
      hasSeconds && decimalsOf(from) > decimalsOf(to) && SECONDS_ROUNDED,
    ],
  };
}

import { DRIVER_HELPERS } from './driver-helpers';

interface HelperCode {
  readonly needs?: readonly string[];
  readonly code: string;
}

/** What the generated code declares where a field needs it. Each schema takes only what Postgres stores unchanged. */
const HELPERS = {
  isStorable: {
    code: String.raw`/** Postgres stores neither a NUL character nor half of a surrogate pair. */
function isStorable(value: unknown): boolean {
    if (typeof value === 'string') return !/[\0\p{Cs}]/u.test(value);
    return typeof value !== 'object' || value === null || Object.entries(value).flat().every(isStorable);
}`,
  },
  text: {
    needs: ['isStorable'],
    code: "const text = z.string().refine(isStorable, 'Text cannot hold a NUL character or half of a surrogate pair');",
  },
  json: {
    needs: ['isStorable'],
    code: "const json = z.json().refine(isStorable, 'JSON cannot hold a NUL character or half of a surrogate pair');",
  },
  padded: {
    code: `/** Spaces at the end of a char(n) mean nothing. */
function padded(schema: z.ZodString) {
    return z.string().refine((value) => schema.safeParse(value.replace(/(?<! ) +$/, '')).success, 'Invalid text');
}`,
  },
  decimal: {
    code: String.raw`function decimal(scale: number) {
    return z.number().refine((value) => {
        const [, fraction = '', exponent] = /(?:\.(\d+))?e(.+)/.exec(value.toExponential()) ?? [];
        return value === 0 || fraction.length - Number(exponent) <= scale;
    }, 'This number would be rounded');
}`,
  },
  real: {
    code: `/** Postgres gives a real back with the fewest digits that stand for it. */
const real = z.number().refine((value) => {
    const stored = Math.fround(value);
    const spellings = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => Number(stored.toPrecision(digits)));
    return spellings.find((spelling) => Math.fround(spelling) === stored) === value;
}, 'This number would be rounded');`,
  },
  date: { code: "const date = z.iso.date().refine((value) => !value.startsWith('0000'), 'There is no year 0');" },
  fractionOf: {
    code: String.raw`function fractionOf(value: string): string {
    return /\.(\d*[1-9])/.exec(value)?.[1] ?? '';
}`,
  },
  time: {
    needs: ['fractionOf'],
    code: `function time(decimals: number) {
    return z.iso.time().refine((value) => fractionOf(value).length <= decimals, 'This time would be rounded');
}`,
  },
  toIso: {
    code: String.raw`/** Postgres writes a space for the T, and a zone without its minutes. */
function toIso(value: string): string {
    return value.replace(' ', 'T').replace(/(:\d\d(\.\d+)?[-+]\d\d)$/, '$1:00');
}`,
  },
  instant: {
    needs: ['fractionOf', 'toIso'],
    code: String.raw`const isoDateTime = z.union([z.iso.date(), z.iso.datetime({ local: true, offset: true })]);

/** Postgres has no year 0, and no offset of 16 hours or more. */
function instant(decimals: number) {
    const isValid = (iso: string) => isoDateTime.safeParse(iso).success && !/^0000|[-+](1[6-9]|2\d):\d\d$/.test(iso);
    return z
        .string()
        .refine((value) => isValid(toIso(value)), 'Invalid date and time')
        .refine((value) => fractionOf(value).length <= decimals, 'This time would be rounded');
}`,
  },
  dateTime: {
    needs: ['instant'],
    code: String.raw`/** A timestamp column drops an offset without converting. */
function dateTime(decimals: number) {
    return instant(decimals).refine((value) => !/[-+](?!00:00)\d\d:\d\d$/.test(toIso(value)), 'Give the time in UTC');
}`,
  },
  compareTimes: {
    needs: ['fractionOf', 'toIso'],
    code: String.raw`/** Date.parse alone would drop microseconds. */
function compareTimes(a: string, b: string): number {
    const dated = (value: string) => toIso(value).replace(/^(?=\d\d:)/, '1970-01-01T');
    const whole = (value: string) => Date.parse(dated(value).replace(/\.\d+/, '').replace(/T[\d:]+$/, '$&Z'));
    return whole(a) - whole(b) || Number('0.' + fractionOf(a)) - Number('0.' + fractionOf(b));
}`,
  },
  ...DRIVER_HELPERS,
} as const satisfies Record<string, HelperCode>;

export type Helper = keyof typeof HELPERS;

/** The code of some helpers and of those that they need. */
export function declareHelpers(used: Iterable<Helper>): string[] {
  const names = new Set(used);
  for (const name of names) {
    const helper = HELPERS[name];
    if ('needs' in helper) for (const needed of helper.needs) names.add(needed);
  }
  return Object.entries(HELPERS).flatMap(([name, { code }]) => (names.has(name as Helper) ? code : []));
}

/** The helpers of `kysely-zod`. Each schema takes a value as `pg` reads it or as JSON carries it, and gives what `pg` writes unchanged. */
export const DRIVER_HELPERS = {
  hasValues: {
    code: `function hasValues(row: object): boolean {
    return Object.values(row).some((value) => value !== undefined);
}`,
  },
  anyNumber: { code: "const anyNumber = z.custom<number>((value) => typeof value === 'number', 'Expected a number');" },
  numberText: {
    code: String.raw`/** Text keeps every digit. A larger number may have been rounded on its way here. */
const numberText = z
    .union([z.string(), z.number().min(-Number.MAX_SAFE_INTEGER).max(Number.MAX_SAFE_INTEGER), z.bigint()])
    .transform((value) => {
        const [, sign, digits, exponent] = (typeof value === 'number' && /^(-?)(.+)e-(\d+)$/.exec(String(value))) || [];
        return digits ? sign + '0.' + '0'.repeat(Number(exponent) - 1) + digits.replace('.', '') : String(value);
    });`,
  },
  bigInteger: {
    needs: ['numberText'],
    code: String.raw`const bigInteger = numberText.refine(
    (value) => /^-?\d{1,19}$/.test(value) && BigInt.asIntN(64, BigInt(value)) === BigInt(value),
    { message: 'Expected an integer of 64 bits', abort: true },
);`,
  },
  decimalText: {
    needs: ['numberText'],
    code: String.raw`function decimalText(precision: number, scale: number) {
    const fits = (value: string) => {
        const [, whole, fraction = ''] = /^-?(\d{1,131072})(?:\.(\d{1,16383}))?$/.exec(value) ?? [];
        const digits = whole + fraction;
        const [first, last] = [digits.search(/[1-9]/), digits.search(/[1-9]0*$/)];
        if (whole === undefined || first < 0) return whole !== undefined;
        return whole.length - first <= precision - scale && last + 1 - whole.length <= scale;
    };
    return numberText.refine(fits, { message: 'Expected a number that fits without rounding', abort: true });
}`,
  },
  compareNumbers: {
    code: `function compareNumbers(a: string, b: string): number {
    const scaled = (value: string) => {
        const [whole, fraction = ''] = value.split('.');
        return BigInt(whole + fraction.padEnd(a.length + b.length, '0'));
    };
    return Number(scaled(a) - scaled(b));
}`,
  },
  jsonValue: {
    needs: ['isStorable'],
    code: `function isJson(value: unknown, depth = 0): boolean {
    if (typeof value !== 'object' || value === null)
        return value === null || typeof value === 'boolean' || Number.isFinite(value) || (typeof value === 'string' && isStorable(value));
    const isPlain = Object.prototype.toString.call(value) === '[object Object]' && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {});
    const parts = Array.isArray(value) ? Array.from(value) : isPlain && Object.entries(value).flat();
    return depth < 500 && parts && parts.every((part) => isJson(part, depth + 1));
}

const jsonValue = z.custom<JsonValue>((value) => isJson(value), { message: 'Expected JSON that Postgres can store', abort: true });`,
  },
  jsonText: {
    needs: ['jsonValue'],
    code: `/** The driver would send an array as a Postgres array, and a string without its quotes. */
const jsonText = jsonValue.transform((value) => JSON.stringify(value));`,
  },
  fromArrayText: {
    code: String.raw`/** The driver reads an array of a type that it does not know as text such as {a,"b c"}. */
function fromArrayText(value: unknown): unknown {
    if (typeof value !== 'string' || !/^\{.*\}$/s.test(value)) return value;
    const items = value.slice(1, -1).match(/"(?:[^"\\]|\\.)*"|[^\s",\\{}]+/gs) ?? [];
    if (items.join() !== value.slice(1, -1)) return value;
    return items.map((item) => (/^null$/i.test(item) ? null : item.replace(/^"|\\(.)|"$/gs, '$1')));
}`,
  },
  wallClock: {
    code: `/** What the clocks of this process show at that moment, as ISO text. The driver reads and writes times so. */
function wallClock(moment: Date): string {
    const shown = new Date(0);
    shown.setUTCFullYear(moment.getFullYear(), moment.getMonth(), moment.getDate());
    shown.setUTCHours(moment.getHours(), moment.getMinutes(), moment.getSeconds(), moment.getMilliseconds());
    return shown.toJSON()?.slice(0, -1) ?? '';
}`,
  },
  moment: {
    needs: ['wallClock'],
    code: String.raw`/** A Date, or ISO text. Text without a zone is a local time, which must exist. */
function moment(text: z.ZodType<string, string>, decimals: number) {
    const fromText = text.transform((iso) => {
        const date = new Date(iso.length === 10 ? iso + 'T00:00' : iso);
        const exists = /Z$|:\d\d(\.\d+)?[-+]/.test(iso) || wallClock(date).startsWith(iso.slice(0, 16));
        return exists && !/\.\d{3}0*[1-9]/.test(iso) ? date : new Date(NaN);
    });
    return z
        .union([z.date(), fromText])
        .refine((date) => /^(?!0000)\d{4}-/.test(wallClock(date)) && date.getMilliseconds() % 10 ** (3 - decimals) === 0, {
            message: 'This time does not exist, or would be rounded',
            abort: true,
        });
}`,
  },
  localDate: {
    needs: ['moment'],
    code: `const localDate = moment(z.union([z.iso.date(), z.iso.datetime({ offset: true })]), 0).refine(
    (date) => new Date(wallClock(date).slice(0, 10) + 'T00:00').getTime() === date.getTime(),
    'Give a day as 2024-01-31, or as its local midnight',
);`,
  },
  localTime: {
    needs: ['moment'],
    code: `function localTime(decimals: number) {
    return moment(z.union([z.iso.date(), z.iso.datetime({ local: true, offset: true })]), decimals).refine(
        (date) => new Date(wallClock(date)).getTime() === date.getTime(),
        'The local clock shows this time twice, and it would be read as the first',
    );
}`,
  },
  zonedTime: {
    needs: ['moment'],
    code: `function zonedTime(decimals: number) {
    return moment(z.iso.datetime({ offset: true }), decimals).refine(
        (date) => date.getSeconds() === date.getUTCSeconds(),
        'The local zone then had an offset with seconds, which the driver drops',
    );
}`,
  },
} as const;

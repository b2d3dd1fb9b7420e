/** Schemas that the generated code declares where a field needs them. Each takes what the database takes. */
export const HELPERS = {
  text: String.raw`const text = z.string().refine((value) => !value.includes('\0'), 'Text cannot hold a NUL character');`,
  dateTime: String.raw`const isoDateTime = z.union([z.iso.date(), z.iso.datetime({ local: true, offset: true })]);
const dateTime = z.string().refine((value) => isoDateTime.safeParse(toIso(value)).success, 'Invalid date and time');

/** Postgres writes a space for the T, and a zone without its minutes. */
function toIso(value: string): string {
    return value.replace(' ', 'T').replace(/(:\d\d(\.\d+)?[-+]\d\d)$/, '$1:00');
}`,
  wallClock: String.raw`/** A timestamp column drops a zone without converting. */
function wallClock(value: string): number {
    return Date.parse(toIso(value).replace(/(T[\d:.]+).*/, '$1Z'));
}`,
  instant: String.raw`function instant(value: string): number {
    return Date.parse(toIso(value).replace(/T[\d:.]+$/, '$&Z'));
}`,
  timeOfDay: `function timeOfDay(value: string): number {
    return Date.parse(\`1970-01-01T\${value}Z\`);
}`,
} as const;

export type Helper = keyof typeof HELPERS;

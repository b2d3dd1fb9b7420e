import type { FieldNode } from '../declarations';
import type { ProblemDetails, Span } from '../problem';

export const OPTIONAL_HINT =
  'A ? means boolean, not optional. Every field is optional unless it has a !, so remove the ?.';

const KEY = 'The first field of a table is its key, with no mark. Id% and Id:uuid are generated.';
const TYPE = 'A type is a suffix or follows a colon, and text needs none: Name, Age%, Born:date, Code:varchar(8)';

/** What may follow a field in SQL, Prisma or DBML, each with how CTS says it. */
const TRAILERS: readonly (readonly [RegExp, string])[] = [
  [/^(primary key|pk|auto_?increment|increment|@id)\b/i, KEY],
  [/^not null\b/i, 'A ! after the type makes a field required: Name!, Age%!'],
  [
    /^(null|nullable|optional)\b|^\| *(null|undefined)\b/i,
    'Every field is optional unless it has a !, so remove this.',
  ],
  [/^@?unique\b/i, 'A ^ after the type makes a field unique: Email^'],
  [/^@?default\b/i, 'A default follows an =: Status=new, Made:timestamptz=now'],
  [/^(references|ref|@relation|foreign key)\b/i, 'A reference is {Author for a parent, or ~Author for a lookup.'],
  [/^check\b/i, 'A check is a line of its own: Table.check@ sql'],
  [/^(--|\/\*)/, 'After fields, a comment starts with //.'],
  [
    /^(string|(big|small|tiny)?int(eger)?|number|float|double|decimal|numeric|bool(ean)?|text|(var)?char|datetime|timestamp(tz)?|uuid|jsonb?|bytes|(big)?serial)\b/i,
    TYPE,
  ],
];

export function trailerHint(text: string): string | undefined {
  return TRAILERS.find(([pattern]) => pattern.test(text))?.[1];
}

/** For text after a field that comes from SQL, Prisma, DBML or TypeScript. */
export function habitDetails(source: string, stray: Span, field: FieldNode): ProblemDetails | undefined {
  const text = source.slice(stray.start, stray.end);
  if (field.type?.text === '?' && field.type.kind === 'suffix' && text.startsWith(':')) return removing(field.type);
  if (text.startsWith('?') && (field.type || field.reference || field.array || field.required || field.unique)) {
    const isOnlyMisplaced = field.array && !field.type && !field.reference;
    const details = removing({ start: stray.start, end: stray.start + 1 });
    return isOnlyMisplaced ? { ...details, hint: `${OPTIONAL_HINT} A list of booleans is Flags?[]` } : details;
  }
  const before = source.slice(Math.max(0, field.start - 200), field.start);
  if (/= *('[^'\r\n]*|[\w.]+\([^)\r\n]*), *$/.test(before)) {
    return {
      hint: 'A comma ends a default. Put text in straight double quotes, and an SQL expression in defaultSql@.',
    };
  }
  if (!field.name && !field.reference) return undefined;
  // The @ of Prisma's attributes reads as the suffix of a time.
  const trailer = (field.type?.text === '@' && field.type.end === stray.start ? '@' : '') + text.replace(/^\[ */, '');
  const hint = trailerHint(trailer);
  if (hint === undefined) return undefined;
  const mayBeName = field.name && !field.type && !field.reference && /^\p{L}/u.test(text);
  return { hint: mayBeName ? `${hint.replace(/\.$/, '')}. A name with spaces needs quotes: "Unit Price"` : hint };
}

function removing({ start, end }: Span): ProblemDetails {
  return { hint: OPTIONAL_HINT, fix: { title: 'Remove the ?', span: { start, end }, text: '' } };
}

import type { Random } from './random';

/** A value as it is typed in CTS, and as it must be stored, in the spelling of the JSON model. */
export interface Sample {
  typed: string;
  stored: string | boolean | (string | boolean)[];
}

export const TYPES = [
  '',
  '%',
  '$',
  '#',
  '@',
  '?',
  '*',
  ':date',
  ':timestamptz',
  ':uuid',
  ':json',
  ':float',
  ':int16',
  ':int32',
  ':decimal(8,2)',
  ':text(40)',
] as const;
export type TypeName = (typeof TYPES)[number];

export const HOSTILE = [
  "'",
  '"',
  '\\',
  '\\n',
  '`',
  ';',
  '--',
  '/*',
  '*/',
  '$$',
  '$1',
  ':x',
  '%s',
  '?',
  '{',
  '}',
  '[',
  ']',
  ',',
  '|',
  '//',
  ' // ',
  '#',
  '=',
  '!',
  '^',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '\x1B[2J',
  '\x1A',
  'NULL',
  'null',
  "'); DROP TABLE t; --",
  '\\.',
  '\n\\q\n',
  '</svg>',
  '<b>',
  '&amp;',
  '${x}',
  'é',
  'e\u0301',
  'ß',
  '顧客',
  '🙂',
  '\u00A0',
  '\u2028',
  '\u202E',
  'a',
  'Z',
  'word',
  '007',
  '1.0',
];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const quoted = (text: string) => JSON.stringify(text).replaceAll('\u2028', '\\u2028');

/** Bare where that is plainly safe. It shares no code with the compiler, which it is there to check. */
export function typedText(random: Random, text: string) {
  if (/^[a-zé顧;$%:?{}<&][\w\\'"é顧客🙂;$%:?{}<>&. -]*[a-z\\'"]$/iu.test(text) && !random.oneIn(4)) return text;
  return random.oneIn(2) ? quoted(text) : quoted(text).replace(/\\./g, (escape) => (escape === '\\"' ? '""' : escape));
}

export const hostileText = (random: Random) =>
  random
    .list(random.below(4), () => random.pick(HOSTILE))
    .join('')
    .slice(0, 30)
    .toWellFormed();

const digits = (random: Random, length: number) => random.list(length, () => random.below(10)).join('');
const hex = (random: Random, length: number) => random.list(length, () => random.below(16).toString(16)).join('');
const same = (text: string) => ({ typed: text, stored: text });

function integer(random: Random, bits: bigint) {
  const half = 1n << (bits - 1n);
  return same(
    String(
      random.pick([0n, half - 1n, -half, BigInt(digits(random, 2)), (BigInt(digits(random, 20)) % (2n * half)) - half]),
    ),
  );
}

function decimal(random: Random, before: number, after: number) {
  const whole = String(BigInt(digits(random, 1 + random.below(before))));
  const fraction = digits(random, random.below(after + 1));
  const sign = random.oneIn(4) && /[1-9]/.test(whole + fraction) ? '-' : '';
  const stored = `${sign}${whole}.${fraction}`.replace(/0*$/, '').replace(/\.$/, '');
  const grouped = `"${sign}${BigInt(whole).toLocaleString('en')}.${fraction.padEnd(2, '0')}"`;
  return { typed: random.pick([stored, `${sign}€${whole}.${fraction || 0}`, grouped]), stored };
}

function moment(random: Random, type: TypeName) {
  const instant = new Date(Date.UTC(1900 + random.below(200), 0, 1 + random.below(366), 0, 0, random.below(86_400)));
  const [date, time] = instant.toISOString().slice(0, 19).split('T');
  const [year, month, day] = date.split('-');
  const typedDate = random.pick([
    date,
    `${year}/${month}/${day}`,
    `${day}.${month}.${year}`,
    `${Number(day)} ${MONTHS[Number(month) - 1]} ${year}`,
  ]);
  if (type === ':date') return { typed: typedDate, stored: date };
  const fraction = random.oneIn(3) ? `.${digits(random, random.below(6))}7` : '';
  const hours = instant.getUTCHours();
  const typedTime = random.pick([
    time + fraction,
    `${hours % 12 || 12}${time.slice(2)}${fraction} ${hours < 12 ? 'AM' : 'pm'}`,
  ]);
  if (type === '@') return { typed: typedTime, stored: time + fraction };
  const inIndia = `${new Date(instant.getTime() + 19_800_000).toISOString().slice(0, 19)}${fraction}+05:30`;
  return {
    typed: random.pick([`${typedDate} ${typedTime}`, inIndia]),
    stored: `${date}T${time}${fraction}${type === '#' ? '' : 'Z'}`,
  };
}

/** With `portable`, numbers stay within the 15 digits that SQLite keeps. */
export function sampleOf(random: Random, type: TypeName, portable = false): Sample {
  switch (type) {
    case '%':
      return integer(random, 64n);
    case ':int32':
      return integer(random, 32n);
    case ':int16':
      return integer(random, 16n);
    case '$':
      return decimal(random, portable ? 11 : 15, 4);
    case ':decimal(8,2)':
      return decimal(random, 6, 2);
    case ':float':
      return same(
        String(Number(`${random.pick(['', '-'])}1${digits(random, random.below(15))}e${random.below(40) - 25}`)),
      );
    case '?':
      return random.pick([
        { typed: 'true', stored: true },
        { typed: 'YES', stored: true },
        { typed: '0', stored: false },
        { typed: 'no', stored: false },
      ]);
    case ':uuid': {
      const stored = [8, 4, 4, 4, 12].map((length) => hex(random, length)).join('-');
      return { typed: random.pick([stored, stored.toUpperCase()]), stored };
    }
    case '*': {
      const text = `x${hostileText(random)}`;
      const stored = hex(random, 2 * random.below(8));
      return random.pick([
        { typed: `\\x${stored}`, stored },
        { typed: `0x${stored}`, stored },
        { typed: quoted(text), stored: Buffer.from(text).toString('hex') },
      ]);
    }
    case ':json': {
      const stored = JSON.stringify(
        random.pick([{ a: hostileText(random) }, [1, true, null], hostileText(random), 2.5]),
      );
      return { typed: quoted(stored), stored };
    }
    case '':
    case ':text(40)': {
      const stored = hostileText(random);
      return { typed: typedText(random, stored), stored };
    }
    default:
      return moment(random, type);
  }
}

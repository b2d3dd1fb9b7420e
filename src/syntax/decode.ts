import { BULK_DATA_HINT, LIMITS } from './limits';
import { error, FILE_START, warning, type Problem } from './problem';

export interface Decoded {
  /** Without its byte-order mark. */
  readonly text: string;
  /** The WHATWG name of the encoding. */
  readonly encoding: string;
  readonly hasByteOrderMark: boolean;
  /** After an error, the text is good only for showing its place. */
  readonly problem?: Problem;
}

const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** What Windows-1252 has at 0x80 to 0x9F, which Node 20's TextDecoder gets wrong. */
export const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const SNIFFED_BYTES = 512;

/** The standard name of an encoding, or undefined if there is none by that label. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^utf(16[lb]e)$/i, 'utf-$1')).encoding;
  } catch {
    return undefined;
  }
}

/** A byte-order mark decides; else the given encoding; else UTF-8, or Windows-1252 with a warning. */
export function decode(source: string | Uint8Array, encoding?: string): Decoded {
  if (source.length > LIMITS.fileBytes) {
    return refuse(
      error('limit', FILE_START, 'The file is larger than 64 MiB.', {
        hint: BULK_DATA_HINT,
      }),
    );
  }
  if (typeof source === 'string') {
    const hasByteOrderMark = source.startsWith('\uFEFF');
    return { text: hasByteOrderMark ? source.slice(1) : source, encoding: 'utf-8', hasByteOrderMark };
  }
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => source[index] === byte));
  if (marked?.[0].startsWith('utf-32'))
    return refuse(error('encoding', FILE_START, 'The file is in UTF-32.', { hint: 'Save it as UTF-8.' }));
  if (marked) return { ...decodeAs(source.subarray(marked[1].length), marked[0]), hasByteOrderMark: true };
  const notText = encoding?.startsWith('utf-16') ? undefined : sniffZeroBytes(source);
  if (notText) return refuse(notText);
  const decoded = decodeAs(source, encoding ?? 'utf-8');
  return decoded.problem && !encoding ? fallBack(source) : decoded;
}

function refuse(problem: Problem): Decoded {
  return { text: '', encoding: 'utf-8', hasByteOrderMark: false, problem };
}

function decodeAs(bytes: Uint8Array, encoding: string): Decoded {
  const format = { encoding, hasByteOrderMark: false };
  if (encoding === 'windows-1252') return { text: decodeWindows1252(bytes), ...format };
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), ...format };
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const start = Math.max(0, text.indexOf('\uFFFD'));
    const hint = 'Save the file as UTF-8, or name its real encoding with --encoding.';
    return {
      text,
      ...format,
      problem: error('encoding', { start, end: start + 1 }, `The bytes here are not valid ${encoding.toUpperCase()}.`, {
        hint,
      }),
    };
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes);
  bytes.forEach((byte, index) => {
    if (byte >= 0x80 && byte < 0xa0) units[index] = WINDOWS_1252_EXTRAS.charCodeAt(byte - 0x80);
  });
  return new TextDecoder('utf-16le').decode(units);
}

function fallBack(bytes: Uint8Array): Decoded {
  const decoded = decodeAs(bytes, 'windows-1252');
  const start = bytes.findIndex((byte) => byte >= 0x80);
  const hint = 'Save it as UTF-8, or name its encoding with --encoding.';
  return {
    ...decoded,
    problem: warning('encoding', { start, end: start + 1 }, 'The file is not UTF-8, so it was read as Windows-1252.', {
      hint,
    }),
  };
}

/** Text has no zero bytes, unless it is UTF-16: then they are all at even or all at odd places. */
function sniffZeroBytes(bytes: Uint8Array): Problem | undefined {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even + odd < 4) return undefined;
  if (Math.abs(even - odd) < head.length / 8)
    return error('encoding', FILE_START, 'The file is binary data, not CTS text.');
  return error('encoding', FILE_START, 'The file looks like UTF-16 without a byte-order mark.', {
    hint: `Save it as UTF-8, or pass --encoding utf-16${odd > even ? 'le' : 'be'}.`,
  });
}

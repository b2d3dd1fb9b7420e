import { WINDOWS_1252_EXTRAS, type Decoded } from './decode';

/** The inverse of `decode`, for the encodings that it finds by itself. Line ends are part of the text. */
export function encode(text: string, { encoding, hasByteOrderMark }: Omit<Decoded, 'text'>): Uint8Array {
  const marked = hasByteOrderMark ? `\uFEFF${text}` : text;
  if (encoding === 'utf-8') return new TextEncoder().encode(marked);
  return encoding === 'windows-1252' ? encodeWindows1252(marked) : encodeUtf16(marked, encoding === 'utf-16le');
}

function encodeWindows1252(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, index) => {
    const unit = text.charCodeAt(index);
    return unit <= 0xff ? unit : 0x80 + WINDOWS_1252_EXTRAS.indexOf(text.charAt(index));
  });
}

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), isLittleEndian);
  return new Uint8Array(view.buffer);
}

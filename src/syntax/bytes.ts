export function byteLength(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    // Each half of a surrogate pair counts two of its four bytes.
    if (unit >= 0x80) bytes += unit >= 0x800 && (unit < 0xd800 || unit > 0xdfff) ? 2 : 1;
  }
  return bytes;
}

/** The longest start of the text that fits, cut between characters. */
export function clipToBytes(text: string, bytes: number): string {
  let clipped = '';
  let room = bytes;
  for (const character of text) {
    room -= byteLength(character);
    if (room < 0) break;
    clipped += character;
  }
  return clipped;
}

/** Whether the text has only printable ASCII, and no quote or backslash: most names do, and need no care. */
export function isPlainAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 || unit > 0x7e || unit === 0x22 || unit === 0x27 || unit === 0x5c) return false;
  }
  return true;
}

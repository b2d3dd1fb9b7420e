export const INDENT = '    ';

/** A file of blocks with a blank line between them. Empty blocks are left out. */
export function joinBlocks(blocks: readonly string[]): string {
  const text = blocks.filter((block) => block !== '').join('\n\n');
  return text && `${text}\n`;
}

/** Text for a comment: its lines, with no control character left in them. */
export function commentLines(text: string): string[] {
  return text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) => line.replace(/\p{Cc}/gu, ' '));
}

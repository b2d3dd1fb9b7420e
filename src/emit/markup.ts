/** For the text and the attributes of XML and HTML. XML cannot hold most control characters even as references. */
export function quoteMarkup(text: string): string {
  return text
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'))
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

import { unicodeEscape } from '../syntax/quoting';

export function printableJson(data: unknown): string {
  // JSON.stringify leaves these controls raw, and terminals act on them.
  return `${JSON.stringify(data, undefined, 2).replace(/[\x7F-\x9F]/g, unicodeEscape)}\n`;
}

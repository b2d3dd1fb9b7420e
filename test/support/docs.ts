import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli';

/** The code blocks of a page that are in this language. */
export function blocks(page: string, language: string) {
  const fenced = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, 'gm');
  return [...readFileSync(join(ROOT, page), 'utf8').matchAll(fenced)].map(([, code]) => code);
}

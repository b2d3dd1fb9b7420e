import { quoteMarkup } from '../markup';

/** HTML that is safe to write. A plain string is a user's text. */
export interface Markup {
  readonly html: string;
}

export type Content = Markup | string | undefined | false | readonly Content[];

export function tag(name: string, attributes: Readonly<Record<string, string>>, ...content: Content[]): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${quoteMarkup(value)}"`);
  const end = /^(section|tr|li|p|h\d|pre)$/.test(name) ? '\n' : '';
  return { html: `<${name}${pairs.join('')}>${render(content)}</${name}>${end}` };
}

export const code = (text: string): Markup => tag('code', {}, text);

export function joined(parts: readonly Content[], separator: Content): Content[] {
  return parts.filter(Boolean).flatMap((part, index) => (index > 0 ? [separator, part] : [part]));
}

export function render(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return content.split(/\r?\n/).map(quoteMarkup).join('\n');
  return 'html' in content ? content.html : content.map(render).join('');
}

import { MarkupKind, type MarkupContent } from 'vscode-languageserver';

/** Its strings are plain text, whatever they hold. */
export type Paragraph =
  | { readonly kind: 'title'; readonly noun: string; readonly name: string }
  | { readonly kind: 'prose'; readonly text: string }
  | { readonly kind: 'code'; readonly language: string; readonly code: string; readonly caption?: string };

export function markup(paragraphs: readonly Paragraph[], kind: MarkupKind): MarkupContent {
  return { kind, value: paragraphs.map(kind === MarkupKind.Markdown ? asMarkdown : asPlainText).join('\n\n') };
}

function asMarkdown(paragraph: Paragraph): string {
  switch (paragraph.kind) {
    case 'title':
      return `${paragraph.noun} **${quoteMarkdown(paragraph.name)}**`;
    case 'prose':
      return quoteMarkdown(paragraph.text);
    case 'code': {
      const block = codeBlock(paragraph.language, paragraph.code);
      return paragraph.caption ? `*${paragraph.caption}*\n\n${block}` : block;
    }
  }
}

function asPlainText(paragraph: Paragraph): string {
  switch (paragraph.kind) {
    case 'title':
      return `${paragraph.noun} ${paragraph.name}`;
    case 'prose':
      return paragraph.text;
    case 'code':
      return (paragraph.caption ? `${paragraph.caption}:\n` : '') + paragraph.code.trimEnd();
  }
}

/** Any text, as Markdown that shows just that text on one line. */
function quoteMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&|~#!$]|^[-+=]|[.)](?<=^\d+.)/g, '\\$&');
}

/** A fenced block that no text inside can end. */
function codeBlock(language: string, code: string): string {
  let longestRun = 2;
  for (const [run] of code.matchAll(/`+/g)) longestRun = Math.max(longestRun, run.length);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code.trimEnd()}\n${fence}`;
}

import { Lexer, type MarkedToken, type Token } from 'marked';
import { html } from '../../../src/view/dom';
import { sqlColours, type Colourer } from './colours';

/** Builds the service's Markdown from its tokens, so that no text is ever read as HTML. */
export function hoverElement(markdown: string, colourer: Colourer): HTMLElement {
  const colourers = new Map([
    ['cts', colourer],
    ['sql', sqlColours],
  ]);
  const nodesOf = (tokens: readonly Token[]): (Node | string)[] =>
    (tokens as MarkedToken[]).map((token) => {
      switch (token.type) {
        case 'paragraph':
          return html('p', {}, ...nodesOf(token.tokens));
        case 'strong':
        case 'em':
          return html(token.type, {}, ...nodesOf(token.tokens));
        case 'code':
          return coloured(token.text, colourers.get(token.lang ?? ''));
        case 'escape':
          return token.text;
        default:
          return token.raw;
      }
    });
  return html('div', { class: 'hover' }, ...nodesOf(Lexer.lex(markdown, { gfm: false })));
}

function coloured(code: string, colourer: Colourer | undefined): HTMLElement {
  const block = html('pre');
  let done = 0;
  for (const { from, to, className } of colourer?.(code).sort((a, b) => a.from - b.from) ?? []) {
    if (from < done) continue;
    block.append(code.slice(done, from), html('span', { class: className }, code.slice(from, to)));
    done = to;
  }
  block.append(code.slice(done));
  return block;
}

// Colours CTS with the grammar and the queries that other editors load.
import { PostgreSQL } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import { Decoration, ViewPlugin, type DecorationSet, type EditorView } from '@codemirror/view';
import { classHighlighter, highlightTree } from '@lezer/highlight';
import { Language, Parser, Query, type Node } from 'web-tree-sitter';
import highlights from '../../../queries/highlights.scm';
import injections from '../../../queries/injections.scm';
import { loadParser } from '../../../src/syntax/parser';
import { startsUnindented } from '../../../src/syntax/runs';
import grammarWasm from '../../../tree-sitter-cts.wasm';

export interface Colour {
  readonly from: number;
  readonly to: number;
  readonly className: string;
}

export type Colourer = (text: string) => Colour[];

/** Only what is in view is parsed, from the start of its declaration, so a keystroke costs the same in any file. */
const MOST_LINES_BACK = 200;
const MOST_CHARACTERS = 50_000;

export function sqlColours(text: string): Colour[] {
  const colours: Colour[] = [];
  highlightTree(PostgreSQL.language.parser.parse(text), classHighlighter, (from, to, className) =>
    colours.push({ from, to, className }),
  );
  return colours;
}

export async function loadColourer(): Promise<Colourer> {
  // This starts the runtime.
  await loadParser();
  const language = await Language.load(grammarWasm);
  const parser = new Parser().setLanguage(language);
  const [highlighting, injecting] = [new Query(language, highlights), new Query(language, injections)];

  const coloursIn = (root: Node): Colour[] => {
    const sql = injecting
      .matches(root)
      .filter(({ setProperties }) => setProperties?.['injection.language'] === 'sql')
      .flatMap(({ captures }) => captures.filter(({ name }) => name === 'injection.content'))
      .map(({ node }) => ({ start: node.startIndex, end: node.endIndex, text: node.text }));
    const own = highlighting
      .captures(root)
      .map(({ name, node }) => ({
        from: node.startIndex,
        to: node.endIndex,
        className: `cts-${name.replace('.', '-')}`,
      }))
      .filter(({ from, to }) => from < to && !sql.some(({ start, end }) => start <= from && to <= end));
    const injected = sql.flatMap(({ start, text }) =>
      sqlColours(text).map(({ from, to, className }) => ({ from: start + from, to: start + to, className })),
    );
    return [...own, ...injected];
  };

  return (text) => {
    const tree = parser.parse(text.replaceAll('\0', '\uFFFD'));
    try {
      return tree ? coloursIn(tree.rootNode) : [];
    } finally {
      tree?.delete();
    }
  };
}

export function colouring(colourer: Colourer): Extension {
  const decorate = ({ state: { doc }, viewport }: EditorView): DecorationSet => {
    let line = doc.lineAt(viewport.from);
    for (let back = 0; back < MOST_LINES_BACK && line.number > 1 && !startsUnindented(`\n${line.text}`, 1); back++)
      line = doc.line(line.number - 1);
    const start = line.from;
    const colours = colourer(doc.sliceString(start, Math.min(viewport.to, start + MOST_CHARACTERS)));
    return Decoration.set(
      colours.map(({ from, to, className }) => Decoration.mark({ class: className }).range(start + from, start + to)),
      true,
    );
  };
  return ViewPlugin.define(
    (view) => ({
      decorations: decorate(view),
      update({ docChanged, viewportChanged }): void {
        if (docChanged || viewportChanged) this.decorations = decorate(view);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
}

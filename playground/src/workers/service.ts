// The language service. Places are offsets in their own files, as CodeMirror counts them.
import { DiagnosticSeverity, InsertTextFormat, MarkupContent, type Range, type TextEdit } from 'vscode-languageserver';
import * as service from '../../../src/service';
import { loadParser } from '../../../src/syntax/parser';
import type { Files } from '../project';
import { answerCalls } from './calls';

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface Change extends Stretch {
  readonly insert: string;
}

export interface Finding extends Stretch {
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  readonly code: string;
  /** The titles of its quick fixes. */
  readonly fixes: readonly string[];
}

export interface Choice extends Change {
  readonly label: string;
  readonly filter: string;
  readonly isSnippet: boolean;
  readonly detail: string | undefined;
  readonly documentation: string | undefined;
}

/** Fixes take longer to find than problems. */
const MOST_WITH_FIXES = 100;

let documents = new Map<string, service.OpenDocument>();

const uriOf = (path: string): string => `/${path}`;

function stretchOf(uri: string, range: Range): Stretch {
  const { start = 0, end = 0 } = documents.get(uri)?.file.spanOf(range) ?? {};
  return { from: start, to: end };
}

const rangeOf = ({ file }: service.OpenDocument, { from, to }: Stretch): Range =>
  file.rangeOf({ start: from, end: to });

const changeOf = (uri: string, { range, newText }: TextEdit): Change => ({ ...stretchOf(uri, range), insert: newText });

/** Gives nothing for an SQL or CSV file that no schema reads. */
async function about<Result>(
  path: string,
  feature: (document: service.OpenDocument) => Result,
): Promise<Result | undefined> {
  const document = documents.get(uriOf(path));
  if (!document || document.workspace.schemasOf(document.file).length === 0) return undefined;
  return document.whenReady(() => feature(document));
}

function findingsIn(document: service.OpenDocument): Finding[] {
  return service.diagnostics(document).map(({ range, severity, message, code }, index) => {
    const actions = index < MOST_WITH_FIXES ? service.codeActions(document, range) : [];
    return {
      ...stretchOf(document.uri, range),
      severity:
        severity === DiagnosticSeverity.Error ? 'error' : severity === DiagnosticSeverity.Warning ? 'warning' : 'info',
      message: MarkupContent.is(message) ? message.value : message,
      code: String(code ?? ''),
      fixes: actions.filter(({ diagnostics }) => diagnostics?.[0]?.message === message).map(({ title }) => title),
    };
  });
}

function choicesAt(document: service.OpenDocument, offset: number, isAsked: boolean): Choice[] {
  const typed = document.text.charAt(offset - 1);
  const trigger = isAsked ? undefined : service.TRIGGER_CHARACTERS.find((character) => character === typed);
  if (!isAsked && trigger === undefined && !/[\p{L}\p{N}_]/u.test(typed)) return [];
  const { items } = service.completion(document, document.file.positionAt(offset), { snippets: true, trigger });
  return items.flatMap(({ label, filterText = label, insertTextFormat, detail, documentation, textEdit }) =>
    textEdit && 'range' in textEdit
      ? {
          ...changeOf(document.uri, textEdit),
          label,
          filter: filterText,
          isSnippet: insertTextFormat === InsertTextFormat.Snippet,
          detail,
          documentation: MarkupContent.is(documentation) ? documentation.value : documentation,
        }
      : [],
  );
}

const api = {
  async open(files: Files): Promise<void> {
    const workspace = new service.Workspace(await loadParser());
    documents = new Map(
      files.map(({ path, text }) => [uriOf(path), new service.OpenDocument(workspace, uriOf(path), text)]),
    );
  },

  /** The changes are in order, and all count in the text before them. */
  change(path: string, changes: readonly Change[]): void {
    const document = documents.get(uriOf(path));
    for (const change of changes.toReversed())
      document?.change({ range: rangeOf(document, change), text: change.insert });
  },

  /** By each file's path. */
  async findings(): Promise<Map<string, Finding[]>> {
    const found = new Map<string, Finding[]>();
    for (const uri of documents.keys()) found.set(uri.slice(1), (await about(uri.slice(1), findingsIn)) ?? []);
    return found;
  },

  /** The changes to each file, for today's text. */
  fix: (path: string, place: Stretch, title: string) =>
    about(path, (document) => {
      const action = service.codeActions(document, rangeOf(document, place)).find((each) => each.title === title);
      return Object.entries(action?.edit?.changes ?? {}).map(([uri, edits]) => ({
        path: uri.slice(1),
        changes: edits.map((edit) => changeOf(uri, edit)),
      }));
    }),

  choices: (path: string, offset: number, isAsked: boolean) =>
    about(path, (document) => choicesAt(document, offset, isAsked)),

  hover: (path: string, offset: number) =>
    about(path, (document) => {
      const { range, contents } = service.hover(document, document.file.positionAt(offset)) ?? {};
      return range && MarkupContent.is(contents)
        ? { ...stretchOf(document.uri, range), markdown: contents.value }
        : undefined;
    }),

  hints: (path: string, place: Stretch) =>
    about(path, (document) =>
      service
        .inlayHints(document, rangeOf(document, place))
        .flatMap(({ position, label }) =>
          typeof label === 'string' ? { offset: document.file.offsetAt(position), label } : [],
        ),
    ),

  format: (path: string) =>
    about(path, (document) => service.formatting(document).map((edit) => changeOf(document.uri, edit))),
};

export type ServiceApi = typeof api;

answerCalls(api);

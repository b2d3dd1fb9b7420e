import {
  CodeActionKind,
  CompletionItemKind,
  Diagnostic,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionList,
  type DocumentSymbol,
  type ServerCapabilities,
  type SignatureHelp,
  type SymbolInformation,
} from 'vscode-languageserver';
import { fileNameOf } from './describe';

/** A quick fix for a client that takes only commands. Its argument is the edit. */
export const APPLY_FIX = 'cts.applyFix';

// For each kind that we use and the protocol's first version lacks, the nearest one that it has.
const OLDER_SYMBOL_KINDS = new Map<SymbolKind, SymbolKind>([
  [SymbolKind.Struct, SymbolKind.Class],
  [SymbolKind.Key, SymbolKind.Field],
  [SymbolKind.EnumMember, SymbolKind.Constant],
]);
const OLDER_COMPLETION_KINDS = new Map<CompletionItemKind, CompletionItemKind>([
  [CompletionItemKind.Struct, CompletionItemKind.Class],
  [CompletionItemKind.EnumMember, CompletionItemKind.Value],
  [CompletionItemKind.Folder, CompletionItemKind.File],
  [CompletionItemKind.Operator, CompletionItemKind.Keyword],
  [CompletionItemKind.TypeParameter, CompletionItemKind.Keyword],
]);

/** The editor at the other end. The features answer in full, and this reduces an answer to what the editor declared. */
export class Client {
  private readonly declared: NonNullable<ClientCapabilities['textDocument']>;
  private readonly appliesEdits: boolean;
  readonly watchesFiles: boolean;

  constructor({ textDocument, workspace }: ClientCapabilities) {
    this.declared = textDocument ?? {};
    this.appliesEdits = workspace?.applyEdit ?? false;
    this.watchesFiles = workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
  }

  /** Whether it can be asked for the text of documents in other languages. */
  get sendsMoreDocuments(): boolean {
    return this.declared.synchronization?.dynamicRegistration ?? false;
  }

  /** The client lists its formats by preference. */
  get hoverFormat(): MarkupKind {
    return this.declared.hover?.contentFormat?.find((format) => MarkupKind.is(format)) ?? MarkupKind.PlainText;
  }

  get expandsSnippets(): boolean {
    return this.declared.completion?.completionItem?.snippetSupport ?? false;
  }

  /** Those of the server's capabilities that depend on the client's. */
  get offers(): ServerCapabilities {
    const { codeAction, rename } = this.declared;
    return {
      ...(codeAction?.codeActionLiteralSupport
        ? { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } }
        : this.appliesEdits && { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
      renameProvider: rename?.prepareSupport ? { prepareProvider: true } : true,
    };
  }

  get asksForTokenRanges(): boolean {
    return Boolean(this.declared.semanticTokens?.requests?.range);
  }

  codeActions(uri: string, actions: readonly CodeAction[]): (CodeAction | Command)[] {
    const { codeActionLiteralSupport, isPreferredSupport } = this.declared.codeAction ?? {};
    if (!codeActionLiteralSupport)
      return this.appliesEdits
        ? actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }))
        : [];
    return actions.map(({ isPreferred, diagnostics = [], ...action }) => ({
      ...action,
      diagnostics: this.diagnostics(uri, diagnostics),
      ...(isPreferredSupport && isPreferred && { isPreferred }),
    }));
  }

  completions(list: CompletionList): CompletionList {
    const { completionItem, completionItemKind } = this.declared.completion ?? {};
    const items = list.items.map(({ kind, labelDetails, ...item }) => ({
      ...item,
      ...(kind && { kind: knownKind(kind, completionItemKind?.valueSet, OLDER_COMPLETION_KINDS) }),
      ...(labelDetails && completionItem?.labelDetailsSupport && { labelDetails }),
    }));
    return { ...list, items };
  }

  /** A client that cannot link to a related place gets its line in the message. */
  diagnostics(uri: string, diagnostics: Diagnostic[]): Diagnostic[] {
    if (this.declared.publishDiagnostics?.relatedInformation) return diagnostics;
    return diagnostics.map(({ relatedInformation = [], ...diagnostic }) => {
      const places = relatedInformation.map(({ location, message }) => {
        const file = location.uri === uri ? '' : ` of ${fileNameOf(location.uri)}`;
        return `Line ${location.range.start.line + 1}${file}: ${message}`;
      });
      return { ...diagnostic, message: [Diagnostic.getMessageString(diagnostic), ...places].join('\n') };
    });
  }

  signatureHelp(help: SignatureHelp | undefined): SignatureHelp | undefined {
    if (!help || this.declared.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport)
      return help;
    const signatures = help.signatures.map(({ parameters, ...signature }) => ({
      ...signature,
      ...(parameters && {
        parameters: parameters.map(({ label, ...parameter }) => ({
          ...parameter,
          label: typeof label === 'string' ? label : signature.label.slice(...label),
        })),
      }),
    }));
    return { ...help, signatures };
  }

  symbols(uri: string, outline: readonly DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    const { symbolKind, hierarchicalDocumentSymbolSupport } = this.declared.documentSymbol ?? {};
    const withKnownKinds = ({ kind, children, ...symbol }: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: knownKind(kind, symbolKind?.valueSet, OLDER_SYMBOL_KINDS),
      ...(children && { children: children.map(withKnownKinds) }),
    });
    const symbols = outline.map(withKnownKinds);
    return hierarchicalDocumentSymbolSupport ? symbols : flatten(uri, symbols);
  }
}

function knownKind<Kind>(kind: Kind, declared: readonly Kind[] | undefined, older: ReadonlyMap<Kind, Kind>): Kind {
  return declared?.includes(kind) ? kind : (older.get(kind) ?? kind);
}

function flatten(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, ...(containerName !== undefined && { containerName }) },
    ...flatten(uri, children, name),
  ]);
}

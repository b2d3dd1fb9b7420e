import { CodeActionKind, type CodeAction, type Range, type WorkspaceEdit } from 'vscode-languageserver';
import { isPlainText } from '../../schema/records/mistyping';
import { tableNamed, type Scope } from '../../schema/symbols';
import type { Declaration, ValueNode } from '../../syntax/declarations';
import { show, type Fix, type Problem } from '../../syntax/problem';
import { quote, spellName } from '../../syntax/quoting';
import { fileNameOf } from '../describe';
import { toDiagnostic } from '../diagnostics';
import type { OpenDocument } from '../document';
import type { OpenSchema } from '../open-schema';
import { fillableFields } from '../record-slots';
import { addColumns } from './columns';
import { addEnumValue, createEnum, createTable } from './declare';
import { addEarlierNames } from './was';

const MOST_PROBLEMS = 20;
const MOST_QUOTING_CHOICES = 10;

interface Action {
  readonly title: string;
  readonly edit: WorkspaceEdit;
  readonly isPreferred: boolean;
}

/** The quick fixes for the problems that a range touches. */
export function codeActions(document: OpenDocument, range: Range): CodeAction[] {
  const { start, end } = document.spanOf(range);
  const touched = document.problems.filter(({ span }) => span.start <= end && start <= span.end);
  const fixes: CodeAction[] = touched.slice(0, MOST_PROBLEMS).flatMap((problem) => {
    const diagnostics = [toDiagnostic(document.schema, problem)];
    return actionsFor(document, problem).map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics }));
  });
  const offers = addColumns(document.schema, start).map((fix) => ({
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    edit: { changes: document.schema.changesFor(fix) },
  }));
  return [...fixes, ...offers, ...addEarlierNames(document, start)];
}

function actionsFor(document: OpenDocument, problem: Problem): Action[] {
  const { schema, workspace, file } = document;
  const actionOf = (owner: OpenSchema, fix: Fix, isPreferred: boolean): Action => {
    const { uri } = owner.fileAt(fix.span.start);
    const title = uri === file.uri ? fix.title : `${fix.title} in ${fileNameOf(uri)}`;
    return { title, isPreferred, edit: { changes: owner.changesFor(fix) } };
  };
  // Without the version line, `include@` has no effect, so a part does not know its schema yet.
  const first = problem.code === 'needs-version' ? workspace.intendedFirstFile(file) : file;
  const whole = first === file ? undefined : workspace.schemaFrom(first);
  const inFirstFile = whole && !whole.load() && whole.problems.find(({ code }) => code === 'needs-version')?.fix;
  if (inFirstFile) return [actionOf(whole, inFirstFile, true)];
  const fixes = [furtherFixes(schema, problem), problem.silence ?? []].flat();
  return [problem.fix ?? [], fixes].flat().map((fix) => actionOf(schema, fix, fix === problem.fix));
}

function furtherFixes(schema: OpenSchema, problem: Problem): Fix[] {
  const { span } = problem;
  const declaration = schema.declarationAt(span.start);
  if (!declaration) return [];
  switch (problem.code) {
    case 'unknown-type':
      return [...createEnum(schema, declaration, span), ...createTable(schema, declaration, span)];
    case 'unknown-table':
      return createTable(schema, declaration, span);
    case 'unknown-value':
      return addEnumValue(schema.scope, declaration, span);
    case 'too-many-values':
    case 'joined-values':
      return quoteRuns(schema.scope, declaration).filter((fix) => fix.span.start !== problem.fix?.span.start);
    case 'split-number': {
      // Without a decimal point, the quoted number would be as ambiguous as the bare one.
      const number = schema.text.slice(span.start, span.end);
      return number.includes('.') ? [{ title: 'Quote the number', span, text: quote(number) }] : [];
    }
    default:
      return [];
  }
}

/** With too many values, any text field may be the one whose commas split it. */
function quoteRuns(scope: Scope, declaration: Declaration): Fix[] {
  const table = declaration.kind === 'record' && tableNamed(scope, declaration.name);
  if (!table) return [];
  const { values } = declaration;
  const fields = fillableFields(table);
  const extra = values.findLastIndex(({ kind }) => kind !== 'empty') + 1 - fields.length;
  const isBare = ({ kind }: ValueNode): boolean => kind === 'bare';
  return fields
    .flatMap((field, position) => (isPlainText(field) ? { field, position } : []))
    .slice(0, MOST_QUOTING_CHOICES)
    .flatMap(({ field, position }) => {
      const run = values.slice(position, position + extra + 1);
      const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
      const joined = scope.text.slice(span.start, span.end);
      const title = `Quote ${show(joined)} as ${spellName(field.name ?? '')}`;
      return run.every(isBare) ? { title, span, text: quote(joined) } : [];
    });
}

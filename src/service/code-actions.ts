import { CodeActionKind, type CodeAction, type Range } from 'vscode-languageserver';
import { isPlainText } from '../schema/records/mistyping';
import { positionOf, tableNamed, type Scope } from '../schema/symbols';
import type { Declaration, FieldNode, ValueNode } from '../syntax/declarations';
import { lineEndOf } from '../syntax/format';
import { endOfLine, startOfLine } from '../syntax/lines';
import { show, type Fix, type Problem } from '../syntax/problem';
import { normalize, quote, spellName } from '../syntax/quoting';
import { toDiagnostic } from './diagnostics';
import type { OpenDocument } from './document';
import { spellEnumValue } from './enum-values';
import { fillableFields } from './record-slots';

const MOST_PROBLEMS = 20;
const MOST_QUOTING_CHOICES = 10;

/** The quick fixes for the problems that a range touches. */
export function codeActions(document: OpenDocument, range: Range): CodeAction[] {
  const { start, end } = document.spanOf(range);
  return document.problems
    .filter(({ span }) => span.start <= end && start <= span.end)
    .slice(0, MOST_PROBLEMS)
    .flatMap((problem) =>
      [problem.fix ?? [], furtherFixes(document, problem), problem.silence ?? []].flat().map((fix) => ({
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(document, problem)],
        isPreferred: fix === problem.fix,
        edit: { changes: { [document.uri]: [document.textEdit(fix)] } },
      })),
    );
}

function furtherFixes(document: OpenDocument, problem: Problem): Fix[] {
  const declaration = document.declarationAt(problem.span.start);
  if (!declaration) return [];
  switch (problem.code) {
    case 'unknown-type':
      return createEnum(document, declaration, problem);
    case 'too-many-values':
    case 'joined-values':
      return quoteRuns(document.scope, declaration).filter(({ span }) => span.start !== problem.fix?.span.start);
    case 'split-number': {
      // Without a decimal point, the quoted number would be as ambiguous as the bare one.
      const number = document.text.slice(problem.span.start, problem.span.end);
      return number.includes('.') ? [{ title: 'Quote the number', span: problem.span, text: quote(number) }] : [];
    }
    default:
      return [];
  }
}

/** Declares the enum after the last one above, with the values that the file already gives the field. */
function createEnum({ text, scope }: OpenDocument, declaration: Declaration, problem: Problem): Fix[] {
  const members = declaration.kind === 'table' || declaration.kind === 'group' ? declaration.members : [];
  const node = members.find(
    (member): member is FieldNode => member.kind === 'field' && member.reference?.target?.start === problem.span.start,
  );
  const name = node?.reference?.target?.text;
  if (!node || name === undefined) return [];
  const values = [...new Set(valuesGivenFor(scope, name))].map(spellEnumValue).join(', ') || 'value';
  const line = `${spellName(name)}? ${values}`;
  const above = scope.enums.findLast((symbol) => symbol.declaration.start < declaration.start)?.declaration;
  const at = above ? endOfLine(text, above.end) : startOfLine(text, declaration.start);
  const lineEnd = lineEndOf(text);
  return [
    {
      title: `Create the enum ${show(name)}`,
      span: { start: at, end: at },
      text: above ? lineEnd + line : line + lineEnd,
    },
  ];
}

function* valuesGivenFor(scope: Scope, enumName: string): Generator<string> {
  for (const owner of scope.tables.concat(scope.allGroups)) {
    for (const field of owner.fields) {
      const { node } = field;
      if (node.reference?.target?.text !== enumName) continue;
      const position = positionOf(field);
      for (const value of [node.default, ...owner.records.map(({ declaration }) => declaration.values[position])]) {
        for (const item of value?.kind === 'bracketed' && node.array ? value.items : [value])
          if (item?.kind === 'bare' || item?.kind === 'quoted') yield normalize(item.text);
      }
    }
  }
}

/** With too many values, any text field may be the one whose commas split it. */
function quoteRuns(scope: Scope, declaration: Declaration): Fix[] {
  const table = declaration.kind === 'record' && tableNamed(scope, declaration.name);
  if (!table) return [];
  const { values } = declaration;
  const fields = fillableFields(table);
  const surplus = values.findLastIndex(({ kind }) => kind !== 'empty') + 1 - fields.length;
  const isBare = ({ kind }: ValueNode): boolean => kind === 'bare';
  return fields
    .flatMap((field, position) => (isPlainText(field) ? { field, position } : []))
    .slice(0, MOST_QUOTING_CHOICES)
    .flatMap(({ field, position }) => {
      const run = values.slice(position, position + surplus + 1);
      const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
      const joined = scope.text.slice(span.start, span.end);
      const title = `Quote ${show(joined)} as ${spellName(field.name ?? '')}`;
      return run.every(isBare) ? { title, span, text: quote(joined) } : [];
    });
}

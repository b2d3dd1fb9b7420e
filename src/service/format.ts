import { takesLinks } from '../schema/records/links';
import { fieldAt, type FieldSymbol, type RecordSymbol, type Scope } from '../schema/symbols';
import { splitsNumber } from '../schema/values/split-number';
import type { RecordDeclaration, ValueNode } from '../syntax/declarations';
import type { SyntaxDocument } from '../syntax/document';
import { layoutEdits, type Edit } from '../syntax/format';
import { firstIndex } from '../syntax/lines';
import type { Problem, Span } from '../syntax/problem';
import { fileOf } from '../syntax/source-file';

/** Why the file as a whole is not read as CTS, or its schema is not read at all. */
export function refusalOf(syntax: SyntaxDocument, { problems, files, declarations }: Scope): Problem | undefined {
  return problems.find(
    ({ code, span }) =>
      (code === 'limit' && declarations.length === 0) ||
      (code === 'typescript-file' && fileOf(files, span.start).document === syntax),
  );
}

/** The edits that format one of a schema's files, and change neither its model nor its errors. They count from that file's start. */
export function formattingEdits(syntax: SyntaxDocument, scope: Scope, alsoKept: readonly Span[] = []): Edit[] {
  if (refusalOf(syntax, scope)) return [];
  const byteOrderMark = syntax.text.startsWith('\uFEFF') ? [{ start: 0, end: 1 }] : [];
  const data = [...keptInDefaults(scope), ...keptInRecords(scope)].map(({ start, end }) => ({
    start: start - syntax.start,
    end: end - syntax.start,
  }));
  return layoutEdits(syntax, [...alsoKept, ...byteOrderMark, ...data]);
}

export function inBoth(edits: readonly Edit[], others: readonly Edit[]): Edit[] {
  const starts = new Set(others.map(({ span }) => span.start));
  return edits.filter(({ span }) => starts.has(span.start));
}

function* keptInDefaults(scope: Scope): Generator<Span> {
  for (const owner of scope.tables.concat(scope.allGroups)) {
    const understood = new Map(owner.fields.filter(({ model }) => model?.default).map((field) => [field.node, field]));
    for (const member of owner.declaration.members) {
      if (member.kind !== 'field' || !member.default) continue;
      const value = member.default;
      // A space in `=1,200` would turn the error into a default of 1 and a field named 200.
      if (!understood.has(member))
        yield { start: value.start, end: value.end + (splitsNumber(scope.text, value) ? 2 : 0) };
      else if (!member.array) yield value;
    }
  }
}

function* keptInRecords(scope: Scope): Generator<Span> {
  const errors = scope.problems
    .flatMap(({ severity, span }) => (severity === 'error' ? span.start : []))
    .sort((a, b) => a - b);
  const hasError = ({ start, end }: Span): boolean =>
    (errors[firstIndex(errors, (offset) => offset >= start)] ?? Infinity) <= end;
  const understood = new Map<RecordDeclaration, RecordSymbol>();
  for (const table of scope.tables) {
    if (table.firstBrokenField !== undefined || table.fields.some(({ model }) => !model)) continue;
    for (const record of table.records) understood.set(record.declaration, record);
  }
  for (const declaration of scope.recordLines) {
    const table = hasError(declaration) ? undefined : understood.get(declaration)?.table;
    const values = declaration.values.slice(0, declaration.values.findLastIndex(({ kind }) => kind !== 'empty') + 1);
    const end = declaration.values.at(-1)?.end ?? 0;
    for (const [position, value] of values.entries()) {
      // Extra values go into the last field as they were typed.
      if (!table || (position < values.length - 1 && !fieldAt(table, position + 1))) {
        yield { start: value.start, end };
        break;
      }
      if (isBracketedText(value, fieldAt(table, position))) yield value;
    }
  }
}

function isBracketedText(value: ValueNode, field: FieldSymbol | undefined): boolean {
  return value.kind === 'bracketed' && !field?.model?.array && !(value.link && field && takesLinks(field));
}

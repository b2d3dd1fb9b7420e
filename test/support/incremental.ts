import { expect } from 'vitest';
import { problemsFor } from '../../src/emit/compile';
import { toDiagnostics } from '../../src/schema/diagnostics';
import type { Analysis } from '../../src/schema/resolve';
import type { FieldSymbol, RecordSymbol } from '../../src/schema/symbols';
import * as service from '../../src/service';
import { wholeOf } from './editor';

/** All that the features can see. Symbols are given by their positions in the scope, so that a stale one shows. */
export function described(analysis: Analysis) {
  const { schema, scope } = analysis;
  const fieldAt = (field: FieldSymbol | undefined) => field && `${scope.tables.indexOf(field.owner)}.${field.index}`;
  const recordAt = (record: RecordSymbol | undefined) =>
    record?.table && `${scope.tables.indexOf(record.table)}/${record.table.records.indexOf(record)}`;
  const problems = problemsFor(analysis);
  const tables = scope.tables.map(({ fields, constraints, records }) => ({
    fields: fields.map(({ model, target, foreignParts, enum: values }) => [
      model,
      [target, ...(foreignParts ?? [])].map(fieldAt),
      values && scope.enums.indexOf(values),
    ]),
    constraints: constraints.map(({ span, nameSpan }) => [span.start, nameSpan?.start]),
    records: records.map((record) => [
      recordAt(record),
      record.declaration.start,
      record.fields.map(fieldAt).join(),
      record.cells.map((cell) => (cell === undefined ? { hidden: true } : cell)),
    ]),
  }));
  const parts = {
    schema,
    tables,
    links: scope.links.map(({ name, record, field, captured }) =>
      [name.start, recordAt(record), fieldAt(field), recordAt(captured)].join(),
    ),
    captures: [...scope.captures].map(([name, records]) => [name, ...records.map(recordAt)].join()),
    mentions: scope.mentions.map(({ span }) => `${span.start}-${span.end}`).sort(),
    diagnostics: toDiagnostics(scope.files, problems),
    fixes: problems.map(({ fix, silence }) => [fix, silence].map((edit) => edit && [edit.span.start, edit.text])),
  };
  return JSON.stringify(parts);
}

export function expectSame(found: string, expected: string, context: string) {
  // Comparing the texts is quick, but the order of keys does not matter.
  if (found !== expected) expect(JSON.parse(found), context).toEqual(JSON.parse(expected));
}

export function wholeFileFeatures(document: service.OpenDocument) {
  return {
    diagnostics: service.diagnostics(document),
    outline: service.outline(document),
    folding: service.foldingRanges(document),
    tokens: service.semanticTokens(document),
    hints: service.inlayHints(document, wholeOf(document)),
    actions: service.codeActions(document, wholeOf(document)),
    formatting: service.formatting(document),
  };
}

export function featuresAt(document: service.OpenDocument, offset: number) {
  const position = document.file.positionAt(offset);
  return {
    completion: service.completion(document, position, { snippets: true }),
    hover: service.hover(document, position),
    signature: service.signatureHelp(document, position),
    definition: service.definition(document, position),
    references: service.references(document, position, true),
  };
}

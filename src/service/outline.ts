import { FoldingRangeKind, SymbolKind, type DocumentSymbol, type FoldingRange } from 'vscode-languageserver';
import type { StatementSymbol } from '../schema/symbols';
import { nameKey } from '../sql/names';
import type { Declaration, MembersDeclaration } from '../syntax/declarations';
import { startOfNextLine } from '../syntax/lines';
import { clipped, count, type Span } from '../syntax/problem';
import { spellName, spellValue } from '../syntax/quoting';
import { typeLabel } from './describe';
import type { OpenDocument } from './document';
import { statementsIn, wholeSpanOf } from './mentions';
import { ownerOf, ownFields, statesConstraint } from './symbols';

/** A declaration, or a run of records or of annotations of one table. */
interface Section extends Span {
  readonly first: Declaration;
  readonly lines: Declaration[];
}

export function outline(document: OpenDocument): DocumentSymbol[] {
  return sectionsOf(document).flatMap((section) => {
    const { first } = section;
    if (first.kind === 'sql') return statementsIn(document.scope, first).map((found) => ofStatement(document, found));
    if (first.kind === 'annotation') return section.lines.flatMap((line) => ofConstraint(document, line));
    if (first.kind === 'invalid' || first.kind === 'display') return [];
    const name = spellName(first.name.text);
    const base = symbol(document, name, SymbolKind.Array, section, first.name);
    if (first.kind === 'record') return { ...base, name: `${name}+`, detail: count(section.lines.length, 'record') };
    if (first.kind === 'enum') {
      const children = first.values.map((value) =>
        symbol(document, spellValue(value.text), SymbolKind.EnumMember, value),
      );
      return { ...base, kind: SymbolKind.Enum, detail: 'enum', children };
    }
    const kind = first.kind === 'table' ? SymbolKind.Struct : SymbolKind.Interface;
    return { ...base, kind, detail: first.kind, children: membersOf(document, first) };
  });
}

function membersOf(document: OpenDocument, declaration: MembersDeclaration): DocumentSymbol[] {
  const owner = ownerOf(document.scope, declaration);
  const fields = owner && ownFields(owner);
  return declaration.members.flatMap((member) => {
    if (member.kind === 'use')
      return member.name ? symbol(document, `...${spellName(member.name.text)}`, SymbolKind.Interface, member) : [];
    const field = fields?.get(member);
    if (field?.name === undefined) return [];
    const kind = field.owner.key.includes(field) ? SymbolKind.Key : SymbolKind.Field;
    return { ...symbol(document, spellName(field.name), kind, member, member.name), detail: typeLabel(field) };
  });
}

function ofStatement(document: OpenDocument, statement: StatementSymbol): DocumentSymbol {
  const { action, address, sql, span } = statement;
  const isNamed = action === 'create' && address !== undefined && address.name.trim() !== '';
  const name = isNamed ? nameKey(address).replace('\0', '.') : clipped(sql.replace(/\s+/g, ' '));
  const kind =
    /^(FUNCTION|PROCEDURE)$/.test(address?.kind ?? '') && isNamed ? SymbolKind.Function : SymbolKind.Variable;
  return {
    ...symbol(document, name, kind, wholeSpanOf(statement), span),
    detail: isNamed ? address.kind.toLowerCase() : 'SQL',
  };
}

function ofConstraint(document: OpenDocument, line: Declaration): DocumentSymbol[] {
  if (line.kind !== 'annotation' || !line.target || !statesConstraint(document.scope, line)) return [];
  const name = `${spellName(line.target.text)}.${line.name.text}@ ${clipped(line.value?.text ?? '')}`.trim();
  return [symbol(document, name, SymbolKind.Property, line, line.name)];
}

function symbol(document: OpenDocument, name: string, kind: SymbolKind, whole: Span, place?: Span): DocumentSymbol {
  return { name, kind, range: document.rangeOf(whole), selectionRange: document.rangeOf(place ?? whole) };
}

/** Continued declarations, SQL statements, runs of records or annotations of one table, and runs of comment lines. */
export function foldingRanges(document: OpenDocument): FoldingRange[] {
  const linesOf = ({ start, end }: Span): FoldingRange => ({
    startLine: document.positionAt(start).line,
    endLine: document.positionAt(end).line,
  });
  // An editor has one fold a line, so a block of SQL lines folds as a whole only if none of its statements does.
  const foldsOf = (section: Section): FoldingRange[] => {
    const statements = section.first.kind === 'sql' ? statementsIn(document.scope, section) : [];
    const folds = statements.map((statement) => linesOf(wholeSpanOf(statement))).filter(spansLines);
    return folds.length > 0 || document.file.isSql ? folds : [linesOf(section)];
  };
  return [
    ...sectionsOf(document).flatMap(foldsOf),
    ...commentRuns(document).map((run) => ({ ...linesOf(run), kind: FoldingRangeKind.Comment })),
  ]
    .filter(spansLines)
    .sort((a, b) => a.startLine - b.startLine);
}

function spansLines({ startLine, endLine }: FoldingRange): boolean {
  return endLine > startLine;
}

function tableOfRun(declaration: Declaration): string | undefined {
  if (declaration.kind === 'record') return declaration.name.text;
  return declaration.kind === 'annotation' ? declaration.target?.text : undefined;
}

function sectionsOf({ syntax }: OpenDocument): Section[] {
  const sections: Section[] = [];
  for (const declaration of syntax.declarations) {
    const last = sections.at(-1);
    const { kind, start, end } = declaration;
    const table = tableOfRun(declaration);
    if (table !== undefined && last?.first.kind === kind && tableOfRun(last.first) === table) {
      last.end = end;
      last.lines.push(declaration);
    } else {
      sections.push({ first: declaration, start, end, lines: [declaration] });
    }
  }
  return sections;
}

/** A line between declarations is a comment unless it is blank. */
function commentRuns({ text, syntax: { declarations, refusal, start: base } }: OpenDocument): Span[] {
  const runs: Span[] = [];
  let start = 0;
  let run: Span | undefined;
  for (let next = 0; !refusal && start < text.length;) {
    const end = startOfNextLine(text, start);
    const declaration = declarations[next];
    if (declaration && declaration.start - base < end) {
      start = startOfNextLine(text, declaration.end - base);
      run = undefined;
      next++;
      continue;
    }
    if (text.slice(start, end).trim() === '') run = undefined;
    else if (run) run.end = base + start;
    else runs.push((run = { start: base + start, end: base + start }));
    start = end;
  }
  return runs;
}

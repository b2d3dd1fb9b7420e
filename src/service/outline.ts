import { FoldingRangeKind, SymbolKind, type DocumentSymbol, type FoldingRange } from 'vscode-languageserver';
import type { Declaration, MembersDeclaration } from '../syntax/declarations';
import { startOfNextLine } from '../syntax/lines';
import { count, type Span } from '../syntax/problem';
import { spellName, spellValue } from '../syntax/quoting';
import { typeLabel } from './describe';
import type { OpenDocument } from './document';
import { ownerOf, ownFields } from './symbols';

/** A declaration, or a run of records of one table. */
interface Section extends Span {
  readonly first: Declaration;
  size: number;
}

export function outline(document: OpenDocument): DocumentSymbol[] {
  return sectionsOf(document).flatMap((section) => {
    const { first } = section;
    if (first.kind === 'invalid' || first.kind === 'annotation' || first.kind === 'display' || first.kind === 'sql')
      return [];
    const name = spellName(first.name.text);
    const base = symbol(document, name, SymbolKind.Array, section, first.name);
    if (first.kind === 'record') return { ...base, name: `${name}+`, detail: count(section.size, 'record') };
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
    const kind = field.index < field.owner.keyLength ? SymbolKind.Key : SymbolKind.Field;
    return { ...symbol(document, spellName(field.name), kind, member, member.name), detail: typeLabel(field) };
  });
}

function symbol(document: OpenDocument, name: string, kind: SymbolKind, whole: Span, place?: Span): DocumentSymbol {
  return { name, kind, range: document.rangeOf(whole), selectionRange: document.rangeOf(place ?? whole) };
}

/** Continued declarations, runs of records of one table, and runs of comment lines. */
export function foldingRanges(document: OpenDocument): FoldingRange[] {
  const linesOf = ({ start, end }: Span): FoldingRange => ({
    startLine: document.positionAt(start).line,
    endLine: document.positionAt(end).line,
  });
  return [
    ...sectionsOf(document).map(linesOf),
    ...commentRuns(document).map((run) => ({ ...linesOf(run), kind: FoldingRangeKind.Comment })),
  ]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine);
}

function sectionsOf({ syntax }: OpenDocument): Section[] {
  const sections: Section[] = [];
  for (const declaration of syntax.declarations) {
    const last = sections.at(-1);
    const { kind, start, end } = declaration;
    if (kind === 'record' && last?.first.kind === kind && last.first.name.text === declaration.name.text) {
      last.end = end;
      last.size++;
    } else {
      sections.push({ first: declaration, start, end, size: 1 });
    }
  }
  return sections;
}

/** A line between declarations is a comment unless it is blank. */
function commentRuns({ text, syntax: { declarations, refusal } }: OpenDocument): Span[] {
  const runs: Span[] = [];
  let start = 0;
  let run: Span | undefined;
  for (let next = 0; !refusal && start < text.length;) {
    const end = startOfNextLine(text, start);
    const declaration = declarations[next];
    if (declaration && declaration.start < end) {
      start = startOfNextLine(text, declaration.end);
      run = undefined;
      next++;
      continue;
    }
    if (text.slice(start, end).trim() === '') run = undefined;
    else if (run) run.end = start;
    else runs.push((run = { start, end: start }));
    start = end;
  }
  return runs;
}

import type { Declaration, Member, ValueNode } from './declarations';
import type { Span } from './problem';

/** Moves a declaration and every span in it, after an edit above it. No span is shared, so none moves twice. */
export function shiftDeclaration(declaration: Declaration, by: number): void {
  shift(declaration, by);
  for (const problem of declaration.problems) shift(problem.span, by);
  if (declaration.kind !== 'invalid') shift(declaration.name, by);
  switch (declaration.kind) {
    case 'table':
    case 'group':
      for (const member of declaration.members) shiftMember(member, by);
      break;
    case 'enum':
      shiftAll(declaration.values, by);
      break;
    case 'record':
      for (const value of declaration.values) shiftValue(value, by);
      shiftAll([declaration.capture, declaration.capture?.name, declaration.capture?.key], by);
      break;
    case 'annotation':
      shiftAll([declaration.target, declaration.field, declaration.value, ...(declaration.value?.names ?? [])], by);
      break;
    case 'display':
      shiftAll(
        [
          declaration.format,
          ...(declaration.format?.placeholders.flatMap((placeholder) => [placeholder, ...placeholder.steps]) ?? []),
        ],
        by,
      );
      break;
    case 'invalid':
      shiftAll(declaration.path, by);
  }
}

function shiftMember(member: Member, by: number): void {
  shift(member, by);
  shift(member.name, by);
  if (member.kind === 'use') return;
  shift(member.type, by);
  shift(member.reference, by);
  shift(member.reference?.target, by);
  shift(member.reference?.field, by);
  if (member.default) shiftValue(member.default, by);
}

function shiftValue(value: ValueNode, by: number): void {
  shift(value, by);
  if (value.kind !== 'bracketed') return;
  shiftAll(value.items, by);
  shift(value.link, by);
}

function shiftAll(spans: readonly (Span | undefined)[], by: number): void {
  for (const span of spans) shift(span, by);
}

function shift(span: Span | undefined, by: number): void {
  if (!span) return;
  span.start += by;
  span.end += by;
}

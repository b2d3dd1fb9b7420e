import { SemanticTokensBuilder, type Range, type SemanticTokens } from 'vscode-languageserver';
import { isNumeric, isTemporal } from '../schema/inspect';
import { tableNamed, type FieldSymbol, type Scope } from '../schema/symbols';
import { behaviourOf } from '../schema/types/sql-type';
import type { Declaration, ValueNode } from '../syntax/declarations';
import type { Span } from '../syntax/problem';
import type { OpenDocument } from './document';
import { occurrencesIn } from './occurrences';
import { fieldOfSlot } from './record-slots';
import { ownerOf, ownFields, type Entity } from './symbols';

const TYPES = [
  'struct',
  'enum',
  'interface',
  'property',
  'enumMember',
  'variable',
  'number',
  'keyword',
  'string',
] as const;
const DECLARATION = 1;

export const TOKEN_LEGEND = { tokenTypes: [...TYPES], tokenModifiers: ['declaration'] };

interface Token {
  readonly span: Span;
  readonly type: (typeof TYPES)[number];
  readonly modifiers: number;
}

/** What only the schema can tell: which kind of thing a name is, and what type a bare value has. */
export function semanticTokens(document: OpenDocument, range?: Range): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  let reached = 0;
  const declarations = range ? document.schema.declarationsIn(document.spanOf(range)) : document.syntax.declarations;
  for (const declaration of declarations) {
    const names = [...occurrencesIn(document.schema, declaration)]
      .filter(({ form }) => form !== 'derived')
      .map(({ span, entity, declares }) => ({ span, type: typeOf(entity), modifiers: declares ? DECLARATION : 0 }));
    const tokens = [...names, ...valueTokens(document.scope, declaration)].sort((a, b) => a.span.start - b.span.start);
    for (const { span, type, modifiers } of tokens) {
      if (span.end <= span.start || span.start < reached) continue;
      reached = span.end;
      const { line, character } = document.positionAt(span.start);
      builder.push(line, character, span.end - span.start, TYPES.indexOf(type), modifiers);
    }
  }
  return { data: builder.build().data };
}

function typeOf(entity: Entity): Token['type'] {
  if (entity.kind === 'table') return entity.declaration.kind === 'group' ? 'interface' : 'struct';
  return ({ enum: 'enum', field: 'property', value: 'enumMember', capture: 'variable' } as const)[entity.kind];
}

function valueTokens(scope: Scope, declaration: Declaration): Token[] {
  if (declaration.kind === 'record') {
    const table = tableNamed(scope, declaration.name);
    return table ? declaration.values.flatMap((value, slot) => tokensOf(value, fieldOfSlot(table, slot))) : [];
  }
  const owner = declaration.kind === 'table' || declaration.kind === 'group' ? ownerOf(scope, declaration) : undefined;
  return owner ? [...ownFields(owner).values()].flatMap((field) => tokensOf(field.node.default, field)) : [];
}

function tokensOf(value: ValueNode | undefined, field: FieldSymbol | undefined): Token[] {
  const model = field?.model;
  if (!value || !model || field.enum) return [];
  const type = behaviourOf(model.type);
  const isQuantity = isNumeric(type) || isTemporal(type);
  return (value.kind === 'bracketed' && model.array ? value.items : [value])
    .filter(({ kind }) => kind === 'bare')
    .map((span) => {
      const isKeyword = type.kind === 'boolean' || (span === field.node.default && model.default?.kind === 'now');
      return { span, type: isKeyword ? 'keyword' : isQuantity ? 'number' : 'string', modifiers: 0 };
    });
}

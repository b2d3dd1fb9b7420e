import { CompletionItemKind } from 'vscode-languageserver';
import { BARE_NAMES, NAMED_TYPES, SUFFIX_TYPES, suffixType } from '../../schema/fields/written-type';
import { describeType } from '../../schema/inspect';
import type { FieldType } from '../../schema/model';
import { providedTypes } from '../../schema/sql-lines/types';
import { tableNamed, type Scope } from '../../schema/symbols';
import { isSerialName, readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { isVersion2 } from '../../schema/version';
import { PUBLIC } from '../../sql/names';
import { quoteName } from '../../sql/quote';
import type { FieldNode, MembersDeclaration, Name, ReferenceNode } from '../../syntax/declarations';
import { quote } from '../../syntax/quoting';
import { touches } from '../spans';
import { ownerOf, ownFields } from '../symbols';
import { fieldChoices, nodeAt, tableChoices, typeChoices, wordOr, type Choice, type Cursor, type Offer } from './offer';
import { inDefault } from './values';

const MEANINGS: Partial<Record<FieldType['kind'], string>> = {
  timestamp: 'date and time',
  timestamptz: 'date and time, with a zone',
  time: 'time of day',
  float: 'floating-point number',
};

const sign = (label: string, detail: string): Choice => ({ label, kind: CompletionItemKind.Operator, detail });
const REFERENCES = [sign('{', 'child of a parent table'), sign('~', 'lookup in a table, or value of an enum')];
const ARRAY = sign('[]', 'array');
const REQUIRED = sign('!', 'required');
const UNIQUE = sign('^', 'unique');
const DEFAULT = sign('=', 'default value');

const NAMED_TYPE_CHOICES: readonly Choice[] = [
  ...Array.from(NAMED_TYPES, ([label, type]) => ({ label, detail: meaningOf(type) })),
  { label: 'text(n)', text: 'text(80)', snippet: 'text(${1:80})', detail: 'text of at most n characters' },
  {
    label: 'decimal(p,s)',
    text: 'decimal(10,2)',
    snippet: 'decimal(${1:10},${2:2})',
    detail: 'exact number of p digits, s of them after the point',
  },
  ...BARE_NAMES.filter((name) => !NAMED_TYPES.has(name) && name !== 'decimal').map((label) => ({
    label,
    detail: `Postgres's ${spellSqlType(readSqlType(label))}${isSerialName(label) ? ', with a sequence' : ''}`,
  })),
].map((choice) => ({ ...choice, kind: CompletionItemKind.TypeParameter }));

function providedChoices(scope: Scope): Choice[] {
  return providedTypes(scope).map(({ schema, name }) => {
    const path = schema === PUBLIC ? [name] : [schema, name];
    const label = path.every((part) => /^[a-z_]\w*$/i.test(part))
      ? path.join('.')
      : quote(path.map(quoteName).join('.'));
    return { label, kind: CompletionItemKind.TypeParameter, detail: 'from an extension or an SQL line' };
  });
}

function meaningOf(type: FieldType): string {
  return MEANINGS[type.kind] ?? describeType(type);
}

export function inMembers(cursor: Cursor, declaration: MembersDeclaration): Offer | undefined {
  const { scope, offset } = cursor;
  const member = declaration.members.findLast(({ start }) => start < offset);
  if (!member || offset > member.end) return betweenMembers(cursor, declaration);
  if (member.kind === 'use') {
    const groups = [...scope.groups.values()].filter((group) => group.declaration !== declaration);
    return offset >= member.start + '...'.length
      ? { span: wordOr(member.name, offset), choices: typeChoices(groups) }
      : undefined;
  }
  const { name, reference, type } = member;
  const defaultValue = cursor.nodes.find((node) => node.type === 'default_value' && touches(member, node.start));
  if (defaultValue && offset > defaultValue.start) {
    const owner = ownerOf(scope, declaration);
    return inDefault(cursor, member, owner && ownFields(owner).get(member));
  }
  if (reference && reference.start < offset && offset <= reference.end) return inReference(cursor, reference);
  if (type?.kind === 'named' && type.start < offset && offset <= type.end) {
    const word = nodeAt(cursor, 'builtin_type');
    if (word || type.text === '')
      return {
        span: { start: word?.start ?? offset, end: type.end },
        choices: [...providedChoices(scope), ...NAMED_TYPE_CHOICES],
      };
  }
  if (offset < member.end || member.broken) return undefined;
  return name?.end === offset
    ? afterName(cursor, name)
    : { span: wordOr(undefined, offset), choices: marksFor(member) };
}

function betweenMembers({ scope, offset, nodes }: Cursor, declaration: MembersDeclaration): Offer | undefined {
  const before = nodes.findLast(({ type, end }) => end <= offset && type !== 'comment');
  const startsMember = before && before.start >= declaration.name.end && /^[>=,+]$/.test(before.type);
  const noKey = before?.type === '>' && isVersion2(scope) ? [sign('-', 'the table has no key')] : [];
  return startsMember
    ? { span: wordOr(undefined, offset), choices: [...REFERENCES, sign('...', 'the fields of a group'), ...noKey] }
    : undefined;
}

function inReference({ scope, offset }: Cursor, { kind, target, field }: ReferenceNode): Offer | undefined {
  if (!target || offset <= target.end) {
    const choices = kind === 'parent' || field ? tableChoices(scope) : typeChoices(scope.types.values());
    return { span: wordOr(target, offset), choices };
  }
  const isPastDot = scope.text.slice(target.end, offset).includes('.');
  return isPastDot ? { span: wordOr(field, offset), choices: fieldChoices(tableNamed(scope, target)) } : undefined;
}

/** Editors ask while the name is still being typed. So the first choice is the name alone, and accepting it does no harm. */
function afterName({ scope }: Cursor, name: Name): Offer {
  const typed = scope.text.slice(name.start, name.end);
  const suffixes = [...SUFFIX_TYPES]
    .filter(([suffix]) => suffix.length === 1)
    .map(([suffix, type]) => sign(suffix, meaningOf(suffixType(scope.schema.version, suffix) ?? type)));
  const signs = [...suffixes, sign(':', 'a type by its name'), ...REFERENCES, ARRAY, REQUIRED, UNIQUE, DEFAULT];
  return {
    span: name,
    choices: [
      { label: typed, kind: CompletionItemKind.Field, detail: 'text' },
      ...signs.map((choice) => ({ ...choice, text: typed + choice.label, filter: typed })),
    ],
    followsTyping: true,
  };
}

function marksFor({ array, required, unique }: FieldNode): Choice[] {
  return [array || required || unique ? [] : ARRAY, required ? [] : REQUIRED, unique ? [] : UNIQUE, DEFAULT].flat();
}

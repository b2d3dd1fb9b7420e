import type { DiagnosticCode } from '../../syntax/codes';
import type { ValueNode } from '../../syntax/declarations';
import { lineEndOf } from '../../syntax/format';
import { endOfLine } from '../../syntax/lines';
import { show, type Fix } from '../../syntax/problem';
import { quote, spellName, spellValue } from '../../syntax/quoting';
import { isTemporal } from '../inspect';
import type { Field } from '../model';
import type { FieldSymbol, Scope } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { soundsLikeFlag, soundsLikeTime } from './field-names';
import { quoting, withoutOtherQuotes, type Habit } from './habit';

/** A field with a bare default. */
interface Written {
  readonly source: string;
  readonly field: FieldSymbol;
  readonly model: Field;
  readonly value: ValueNode;
}

type Advice = Pick<Habit, 'hint' | 'fix'>;

const REFUSALS: readonly DiagnosticCode[] = [
  'invalid-value',
  'invalid-default',
  'unknown-value',
  'unknown-record',
  'constraint',
];

const NULL = /^(null(::[\w ]+)?|undefined)$/i;
const NOW =
  /^((now|getdate|new Date|Date\.now|transaction_timestamp)\(\)|(current_(timestamp|date|time)|localtime(stamp)?)(\(\d?\))?)$/i;
const COUNTER = /^(auto_?increment(\(\))?|nextval\(.*\))$/i;
/** Prisma's client makes these, so the database has no such function. */
const CLIENT_ID = /^(cuid|uuid|ulid|nanoid)\(\d*\)$/i;
/** `item(s)` and `Untitled (draft)` are prose. */
const SQL = /^\(*[a-z_][\w.]*\((?!e?s\)).*\)(::[\w ]+)?$|^(current_(user|role|schema)|session_user)$/i;
/** How DBML, Prisma and SQL mark an expression. */
const WRAPPED = /^`(.+)`$|^dbgenerated\("(.+)"\)$|^@default\((.+)\)$/;
const TRAILER = /\s(not null|NOT NULL|UNIQUE|PRIMARY KEY|primary key|@(unique|id|map|db|updatedAt)\b|--\s)|^[^\s&;]+;$/;

/** A bare default that is code in another language, and here is text or no value at all. */
export function findDefaultHabit({ text: source }: Scope, field: FieldSymbol): Habit | undefined {
  const { model, node, lostDefault } = field;
  const value = node.default;
  if (!model || !value || !(lostDefault || takesAnyText(model))) return undefined;
  const quotedItem = value.kind === 'bracketed' && model.array ? value.items.find(hasOtherQuotes) : undefined;
  const written = { source, field, model, value };
  const advice = quotedItem ? adviseOnList(written) : value.kind === 'bare' ? advise(written) : undefined;
  if (!advice) return undefined;
  const word = quotedItem ?? value;
  const message = `The default of ${show(model.name)} ${quotedItem ? 'holds' : 'is'} the text ${show(word.text)}, exactly as typed.`;
  const warning = lostDefault ? undefined : { code: 'taken-literally' as const, message, silence: quoting(word) };
  return { ...advice, span: word, explains: REFUSALS, warning };
}

function takesAnyText({ type, default: given }: Field): boolean {
  return (
    given?.kind === 'value' &&
    (type.kind === 'text' || type.kind === 'binary' || (type.kind === 'native' && behaviourOf(type).kind !== 'json'))
  );
}

function hasOtherQuotes({ kind, text }: ValueNode): boolean {
  return kind === 'bare' && withoutOtherQuotes(text) !== undefined;
}

function advise(written: Written): Advice | undefined {
  const { field, model, value } = written;
  if (TRAILER.test(value.text)) {
    const hint =
      'A default runs up to the next comma. The marks ! (required) and ^ (unique) go before it, and a comment starts with //.';
    return { hint };
  }
  const inner = WRAPPED.exec(value.text)?.slice(1).find(Boolean);
  const text = inner ?? value.text;
  const unquoted = withoutOtherQuotes(text);
  const isUntyped = !field.node.type && !field.node.reference && !model.array;
  if (NULL.test(text))
    return { hint: 'Remove the default: a field without one is NULL.', fix: rewriting(written, 'Remove the default') };
  if (model.array && /^('\{\}'|\{\}|array\[\])(::.*)?$/i.test(text))
    return respelling(written, '[]', 'An empty list is');
  if (unquoted !== undefined && !model.array)
    return respelling(written, spellDefault(written, unquoted), 'Only straight double quotes are quotes. Write');
  if (NOW.test(text) || (isUntyped && /^now$/i.test(text) && soundsLikeTime(model.name))) return adviseOnNow(written);
  if (isUntyped && /^(true|false)$/i.test(text) && soundsLikeFlag(model.name)) {
    const hint = `A field without a type is text. For a boolean, write ${spellName(model.name)}?=${text}`;
    return { hint, fix: rewriting(written, 'Make it a boolean', '?', text) };
  }
  if (COUNTER.test(text) && isWholeKey(field)) return adviseOnKey(written, '%', 'counts up');
  if (CLIENT_ID.test(text) || (model.generated && /uuid/i.test(text))) {
    if (!isWholeKey(field)) return { hint: `For a random UUID, ${sqlHint(written, 'gen_random_uuid()')}` };
    const { hint, fix } = adviseOnKey(written, ':uuid', 'gets a random UUID');
    return { hint: `${hint} To call a function of your choice, use defaultSql@.`, fix };
  }
  if (COUNTER.test(text) && !text.includes("'"))
    return { hint: 'A number is generated automatically if it is the key: put it first, as Id%, with no default.' };
  if (SQL.test(text) || (inner !== undefined && !value.text.startsWith('@')))
    return { hint: `For an SQL expression, ${sqlHint(written, text)}`, fix: movingToAnnotation(written, text) };
  return inner === undefined ? undefined : respelling(written, inner, 'Write just');
}

function adviseOnList(written: Written): Advice {
  const { value } = written;
  const items = (value.kind === 'bracketed' ? value.items : []).map((item) => {
    const text = hasOtherQuotes(item) ? (withoutOtherQuotes(item.text) ?? '') : item.text;
    return item.kind === 'empty' ? '' : text.includes(']') ? quote(text) : spellValue(text);
  });
  return respelling(written, `[${items.join(', ')}]`, 'Only straight double quotes are quotes. Write');
}

function adviseOnNow(written: Written): Advice {
  const { field, model } = written;
  if (isTemporal(behaviourOf(model.type)) && !model.array)
    return respelling(written, 'now', 'For the current time, write');
  return {
    hint: `For the current time, give the field a date or time type: ${spellName(model.name)}:timestamptz=now`,
    fix: field.node.type ? undefined : rewriting(written, 'Make it a time', ':timestamptz', 'now'),
  };
}

function adviseOnKey(written: Written, type: string, effect: string): Advice {
  const { field, model } = written;
  if (model.generated)
    return { hint: 'Remove the default: the key needs none.', fix: rewriting(written, 'Remove the default') };
  // Records skip a generated key, so their values would move to other fields.
  const canChange = !field.node.type && field.owner.records.length === 0;
  return {
    hint: `Write ${spellName(model.name)}${type} with no default: such a key ${effect} by itself.`,
    fix: canChange ? rewriting(written, 'Let the database generate the key', type) : undefined,
  };
}

function isWholeKey({ index, owner, node }: FieldSymbol): boolean {
  return index === 0 && owner.keyLength === 1 && !node.reference;
}

function spellDefault({ field }: Written, text: string): string {
  const mayRunOn = field.owner.fields[field.index + 1]?.node.joined || /[!^]$|\s\+/.test(text);
  const looksLikeCode = [NULL, NOW, SQL, WRAPPED, TRAILER, /^(now|true|false)$/i].some((code) => code.test(text));
  return mayRunOn || (looksLikeCode && !field.lostDefault) ? quote(text) : spellValue(text);
}

function respelling({ value }: Written, text: string, lead: string): Advice {
  return { hint: `${lead} =${text}`, fix: { title: `Change to ${text}`, span: value, text } };
}

/** Where the `=` and the spaces before it start. */
function startOfDefault({ source, field, value }: Written): number {
  const sign = source.lastIndexOf('=', value.start - 1);
  return field.node.start + source.slice(field.node.start, sign).trimEnd().length;
}

/** Puts a type after the field's name, and replaces or removes its default. */
function rewriting(written: Written, title: string, type = '', newDefault?: string): Fix | undefined {
  const { source, field, value } = written;
  const start = type ? field.node.name?.end : startOfDefault(written);
  if (start === undefined || (type && field.node.reference)) return undefined;
  const marks = source.slice(start, startOfDefault(written));
  return { title, span: { start, end: value.end }, text: type + marks + (newDefault ? `=${newDefault}` : '') };
}

function annotationFor({ field: { owner }, model }: Written, sql: string): string {
  const table = owner.declaration.kind === 'table' ? spellName(owner.model.name) : 'Table';
  return `${table}.${spellName(model.name)}.defaultSql@ ${sql}`;
}

function sqlHint(written: Written, sql: string): string {
  return `remove the default and add the line ${annotationFor(written, sql)}`;
}

function movingToAnnotation(written: Written, sql: string): Fix | undefined {
  const { source, field, model, value } = written;
  const { kind, end: lastMember } = field.owner.declaration;
  if (kind !== 'table' || model.generated || /["\\]|\/\//.test(sql)) return undefined;
  const end = endOfLine(source, lastMember);
  return {
    title: 'Move it to defaultSql@',
    span: { start: startOfDefault(written), end },
    text: source.slice(value.end, end) + lineEndOf(source) + annotationFor(written, sql),
  };
}

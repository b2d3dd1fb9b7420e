import type { TypeNode } from '../../syntax/declarations';
import { error, show } from '../../syntax/problem';
import type { FieldType } from '../model';
import { providedType } from '../sql-lines/types';
import type { Scope } from '../symbols';
import { foreignType, readSqlType } from '../types/sql-type';
import { BUILT_IN_TYPES, extensionOf, LONGEST_TEXT, MOST_DIGITS, TEXT } from '../types/table';
import { InvalidValue } from '../values/invalid-value';
import { isVersion2 } from '../version';
import { builtInType } from './built-in-type';

export { LONGEST_TEXT, MOST_DIGITS, TEXT };

const TIMESTAMP: FieldType = { kind: 'timestamp' };

export const SUFFIX_TYPES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['%', { kind: 'integer', bits: 64 }],
  ['$', { kind: 'decimal', precision: 19, scale: 4 }],
  ['#', TIMESTAMP],
  ['#@', TIMESTAMP],
  ['@#', TIMESTAMP],
  ['@', { kind: 'time' }],
  ['?', { kind: 'boolean' }],
  ['*', { kind: 'binary' }],
]);

const VERSION_1_3_SUFFIXES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['$', { kind: 'float' }],
  ['#', { kind: 'date' }],
]);

/** CTS's own names for types. */
export const NAMED_TYPES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['date', { kind: 'date' }],
  ['timestamptz', { kind: 'timestamptz' }],
  ['uuid', { kind: 'uuid' }],
  ['json', { kind: 'json' }],
  ['float', { kind: 'float' }],
  ['int16', { kind: 'integer', bits: 16 }],
  ['int32', { kind: 'integer', bits: 32 }],
  ['text', TEXT],
]);

/** Every name of one word that can follow a colon, CTS's own first. */
export const BARE_NAMES: readonly string[] = [
  ...new Set([
    ...NAMED_TYPES.keys(),
    ...[...BUILT_IN_TYPES.values()].flatMap((type) =>
      type.isInternal ? [] : [...type.keywords, type.name, ...type.serials],
    ),
  ]),
].filter((name) => !name.includes(' '));

/** What other databases and languages call the types that have a suffix. */
const SUFFIX_FOR_NAME: ReadonlyMap<string, string> = new Map([
  ['int64', '%'],
  ['currency', '$'],
  ['datetime', '#'],
  ['binary', '*'],
  ['blob', '*'],
]);

// Only the words that SQL's own type names go on with, so that no constraint or statement can be hidden in a type.
const FURTHER_WORDS =
  '( +(precision|varying|character|char|with|without|time|zone|year|month|day|hour|minute|second|to|unsigned|zerofill))*';
const NATIVE_TYPE = new RegExp(
  String.raw`^[a-z_]\w*(\.[a-z_]\w*)?${FURTHER_WORDS}( ?\( *-?\w+( *, *-?\w+)* *\))?${FURTHER_WORDS}(\[\])*$`,
  'i',
);

export function looksLikeTypeName(text: string): boolean {
  return text.length <= 200 && NATIVE_TYPE.test(text);
}

export function suffixType(version: Scope['schema']['version'], suffix: string): FieldType | undefined {
  return (version === '1.3' ? VERSION_1_3_SUFFIXES.get(suffix) : undefined) ?? SUFFIX_TYPES.get(suffix);
}

/** The type that a suffix or a `:type` stands for. */
export function writtenType(scope: Scope, node: TypeNode): FieldType | undefined {
  if (node.kind === 'suffix') return suffixType(scope.schema.version, node.text);
  const refuse = (message: string, hint: string): undefined =>
    void scope.problems.push(error('invalid-type', node, message, { hint }));
  if (node.kind === 'native') {
    const provided = providedType(scope, node);
    if (provided) return provided;
    if (scope.foreignTypes?.has(node.text) && looksLikeTypeName(node.text)) return foreignType(node.text);
    return looksLikeTypeName(node.text)
      ? { kind: 'native', name: node.text }
      : refuse(
          `${show(node.text)} does not look like the name of a type.`,
          'For example: :"inet", :"char(3)", :"bit varying(8)"',
        );
  }
  const type =
    ownType(node) ??
    (namesOwnType(scope, node) ? undefined : builtInType(node, scope.schema.version)) ??
    bareProvidedType(scope, node);
  if (!type) return reportUnknown(scope, node);
  return type instanceof InvalidValue ? refuse(type.message, type.hint) : type;
}

/** CTS's own names, some of which mean something else to Postgres. */
function ownType({ text, arguments: given }: TypeNode): FieldType | InvalidValue | undefined {
  const name = text.toLowerCase();
  const type = NAMED_TYPES.get(name);
  if (!type || given === undefined) return type;
  if (type !== TEXT)
    return name === 'float' || name === 'timestamptz'
      ? undefined
      : new InvalidValue(`The type ${name} takes no arguments.`, 'Remove the parentheses.');
  const length = /^\s*\d+\s*$/.test(given) ? Number(given) : NaN;
  return length >= 1 && length <= LONGEST_TEXT
    ? { kind: 'text', length }
    : new InvalidValue(`A text's length is one number from 1 to ${LONGEST_TEXT}.`, 'For example: :text(80)');
}

/** Of the types that extensions and SQL lines provide, these are known to take no arguments. */
function bareProvidedType(scope: Scope, node: TypeNode): FieldType | InvalidValue | undefined {
  const type = providedType(scope, node);
  if (type?.kind !== 'native' || node.arguments === undefined) return type;
  const { name } = readSqlType(type.name);
  const isCreated = scope.statements.some(
    ({ node: statement, address }) =>
      address?.name === name && ('CreateDomainStmt' in statement || 'CreateEnumStmt' in statement),
  );
  if (!isCreated && !/^(citext|hstore|ltree)$/.test(name)) return type;
  const hint = `Remove the parentheses.${name === 'citext' ? ' maxLength@ limits its length.' : ''}`;
  return new InvalidValue(`The type ${name} takes no arguments.`, hint);
}

/** `:Point` beside a table `Point` is a mistyped reference rather than Postgres's `point`. */
function namesOwnType(scope: Scope, { text, arguments: given }: TypeNode): boolean {
  return given === undefined && text !== text.toLowerCase() && scope.types.has(text);
}

function reportUnknown(scope: Scope, node: TypeNode): undefined {
  if (scope.lostStatement) return undefined;
  const suffix = SUFFIX_FOR_NAME.get(node.text.toLowerCase());
  const extension = extensionOf(node.text.toLowerCase());
  const typeArguments = node.arguments === undefined ? '' : `(${node.arguments})`;
  const details = scope.types.has(node.text)
    ? { hint: 'Refer to a table or an enum with ~ instead of a colon.' }
    : suffix
      ? {
          hint: `Use the suffix ${suffix} instead.`,
          fix: { title: `Use the suffix ${suffix}`, span: node, text: suffix },
        }
      : extension
        ? {
            hint: isVersion2(scope)
              ? `Add the line: extension@ ${extension}`
              : `The extension ${extension} has it. If the database has that, quote the type: :"${node.text}${typeArguments}". Or add the lines ctsVersion@ 2 and extension@ ${extension}`,
          }
        : {
            hint: `The types are ${[...NAMED_TYPES.keys(), 'decimal'].join(', ')} and those built into Postgres. Quote any other: :"citext"`,
            misspelt: {
              word: node.text,
              candidates: () => BARE_NAMES,
              spell: (name: string) => `:${name}${typeArguments}`,
            },
          };
  return void scope.problems.push(error('invalid-type', node, `There is no type named ${show(node.text)}.`, details));
}

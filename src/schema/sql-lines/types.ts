import type { CreateDomainStmt, TypeName } from 'libpg-query';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { allOf, as, constantText, optionText, strings } from '../../sql/nodes';
import type { TypeNode } from '../../syntax/declarations';
import { LIMITS } from '../../syntax/limits';
import type { FieldType } from '../model';
import type { EnumSymbol, FieldSymbol, Scope } from '../symbols';
import { behaviourOf, isBuiltIn, readSqlType, spellSqlType, type SqlType } from '../types/sql-type';
import { EXTENSION_TYPES, isCatalogType } from '../types/table';
import { isVersion2 } from '../version';
import { sqlNameOfType } from './provided';

/** Each type by its `nameKey`, with its definition if it is a domain. */
type Provided = ReadonlyMap<string, QualifiedName & { readonly domain?: CreateDomainStmt | undefined }>;

const PLAIN_MODIFIERS = /^\s*-?\w+(\s*,\s*-?\w+)*\s*$/;
const QUOTED_PATH =
  /^(("([^"\p{Cc}]|"")+"|[\p{L}_][\p{L}\p{N}_$]*)(\.(?=.)|(?=[([]|$))){1,2}(\(\w+(, ?\w+)*\))?(\[\])*$/u;

const providedIn = new WeakMap<Scope, Provided>();

function providedBy(scope: Scope): Provided {
  const known = providedIn.get(scope);
  if (known) return known;
  const ofExtension = (extension: string, schema = PUBLIC): QualifiedName[] =>
    (EXTENSION_TYPES.get(extension) ?? []).map((name) => ({ schema, name }));
  const ofStatements = scope.statements.flatMap(({ action, address, node }) => {
    if (action !== 'create' || !address) return [];
    const { kind, schema, name } = address;
    if (kind === 'TYPE' || kind === 'DOMAIN') return { schema, name, domain: as('CreateDomainStmt', node) };
    const option = allOf('DefElem', as('CreateExtensionStmt', node)?.options).find(
      ({ defname }) => defname === 'schema',
    );
    return kind === 'EXTENSION' ? ofExtension(name, option && optionText(option)) : [];
  });
  const types = [...[...scope.schema.extensions.keys()].flatMap((name) => ofExtension(name)), ...ofStatements];
  const provided = new Map(types.map((type) => [nameKey(type), type]));
  providedIn.set(scope, provided);
  return provided;
}

/** The types that extensions and SQL lines provide. */
export function providedTypes(scope: Scope): QualifiedName[] {
  return [...providedBy(scope).values()];
}

/** The type that an extension or an SQL line provides under this name, or a quoted one that only version 2 can spell. */
export function providedType(scope: Scope, node: TypeNode): FieldType | undefined {
  if (!isVersion2(scope) || !PLAIN_MODIFIERS.test(node.arguments ?? '0')) return undefined;
  const text = node.arguments === undefined ? node.text : `${node.text}(${node.arguments})`;
  const read = readSqlType(text);
  const isQuoted = node.kind === 'native';
  if (isQuoted && !QUOTED_PATH.test(text)) return undefined;
  const found = isQuoted && isBuiltIn(read) ? undefined : findProvided(scope, read, node.text);
  if (!found) return isQuoted ? { kind: 'native', name: text } : undefined;
  return nativeType(scope, { ...read, ...inSqlType(found) }, 0);
}

/** A name without quotes may be as Postgres folds it, or as its definition spells it. Without a namespace, it is in any. */
function findProvided(scope: Scope, { schema, name }: SqlType, written: string): QualifiedName | undefined {
  const provided = providedBy(scope);
  const typed = written.replace(/[([].*/, '').split('.');
  const names = [typed.at(-1) ?? name, name];
  const schemas = typed.length > 1 ? [typed[0] ?? PUBLIC, schema ?? PUBLIC] : [PUBLIC];
  const keys = schemas.flatMap((inSchema) => names.map((own) => nameKey({ schema: inSchema, name: own })));
  const found = keys.map((key) => provided.get(key)).find((type) => type !== undefined);
  if (found || typed.length > 1) return found;
  const elsewhere = [...provided.values()].filter((type) => names.includes(type.name));
  return elsewhere.length === 1 ? elsewhere[0] : undefined;
}

function inSqlType({ schema, name }: QualifiedName): Pick<SqlType, 'schema' | 'name'> {
  return { schema: schema === PUBLIC && !isCatalogType(name) ? undefined : schema, name };
}

function domainOf(scope: Scope, type: SqlType): CreateDomainStmt | undefined {
  if (type.array || isBuiltIn(type)) return undefined;
  return providedBy(scope).get(nameKey({ schema: type.schema ?? PUBLIC, name: type.name }))?.domain;
}

/** Domains in a loop are reported elsewhere, and end at the limit here. */
function nativeType(scope: Scope, type: SqlType, depth: number): FieldType {
  const name = spellSqlType(type);
  const definition = depth < LIMITS.nesting ? domainOf(scope, type)?.typeName : undefined;
  if (!definition) return { kind: 'native', name };
  const base = sqlTypeOf(definition);
  const key = nameKey({ schema: base.schema ?? PUBLIC, name: base.name });
  const values =
    base.array || isBuiltIn(base) ? undefined : scope.enums.find((own) => nameKey(sqlNameOfType(own)) === key);
  return { kind: 'native', name, base: values ? enumType(values) : nativeType(scope, base, depth + 1) };
}

export function sqlTypeOf({ names, typmods, arrayBounds }: TypeName): SqlType {
  const path = strings(names).map((part) => `"${part.replaceAll('"', '""')}"`);
  // The parser gives an interval's fields as a mask, and they do not change how it behaves.
  const modifiers = path.at(-1) === '"interval"' ? [] : allOf('A_Const', typmods).map(constantText);
  return readSqlType(
    `${path.join('.')}${modifiers.length > 0 ? `(${modifiers.join()})` : ''}${arrayBounds ? '[]' : ''}`,
  );
}

export function enumType({ model: { name, sqlName, namespace } }: EnumSymbol): FieldType {
  return { kind: 'enum', name, sqlName, ...(namespace !== undefined && { namespace }) };
}

/** Notes what a field of a domain needs to check its records. */
export function applyDomain(scope: Scope, field: FieldSymbol, type: FieldType): void {
  const behaviour = behaviourOf(type);
  const values = behaviour.kind === 'enum' ? scope.types.get(behaviour.name) : undefined;
  if (values?.kind === 'enum') field.enum = values;
  if (field.node.array) return;
  const kinds = new Set<string | undefined>();
  for (let level = type; level.kind === 'native' && level.base; level = level.base)
    for (const { contype } of allOf('Constraint', domainOf(scope, readSqlType(level.name))?.constraints))
      kinds.add(contype);
  field.domain = { notNull: kinds.has('CONSTR_NOTNULL'), hasDefault: kinds.has('CONSTR_DEFAULT') };
}

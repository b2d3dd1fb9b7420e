import type { Node, ObjectType, ObjectWithArgs, RangeVar, TypeName } from 'libpg-query';
import { namesIn } from './lexer';
import { PUBLIC, qualify, type QualifiedName } from './names';
import { needKey, needsOf, type Need, type Space } from './needs';
import { allOf, as, pathOf, relationPath, strings, type NodeKind, type NodeOf } from './nodes';
import { oncePerNode, parseCached } from './parse-cache';
import { quoteName, quoteQualified } from './quote';

/** Names one object of a database. */
export interface Address extends QualifiedName {
  /** As `DROP` and `COMMENT ON` say it: `MATERIALIZED VIEW`. */
  readonly kind: string;
  /** The table or domain that it is a part of, as a trigger is. */
  readonly on?: QualifiedName | undefined;
  /** What tells it from others of its name, as SQL: a function's `("int4")`, or an operator class's ` USING "gist"`. */
  readonly signature?: string | undefined;
}

/** What a statement of DDL does. */
export interface Definition {
  /** Nothing depends on what only `finish`es an object: a comment, a grant, or a switch such as row security. */
  readonly action: 'create' | 'alter' | 'finish';
  /** Missing if the statement is about no single object, as a `GRANT` is. */
  readonly address: Address | undefined;
  readonly needs: readonly Need[];
  /** A second type that comes with it. */
  readonly alsoCreates?: QualifiedName | undefined;
  /** The object that it alters, or the table that it adds an index to. */
  readonly completes?: Need | undefined;
  /** Each name in a function's body. Postgres keeps a body as text, and does not track what it uses. */
  readonly mentions: readonly string[];
}

type Subject = readonly [action: Definition['action'], address?: Address | undefined];

const RELATIONS = /^((FOREIGN )?TABLE|(MATERIALIZED )?VIEW|SEQUENCE|INDEX|TYPE|DOMAIN)$/;
const ROUTINES = /^(FUNCTION|PROCEDURE|AGGREGATE|ROUTINE)$/;
const PARTS = /^(COLUMN|CONSTRAINT|TRIGGER|RULE|POLICY)$/;
export const WITHOUT_NAMESPACE =
  /^(SCHEMA|EXTENSION|EVENT TRIGGER|PUBLICATION|SERVER|FOREIGN DATA WRAPPER|LANGUAGE|ACCESS METHOD)$/;

/** The kinds that the parser does not call by their keywords. */
const KINDS: Partial<Record<ObjectType, string>> = {
  OBJECT_MATVIEW: 'MATERIALIZED VIEW',
  OBJECT_TABCONSTRAINT: 'CONSTRAINT',
  OBJECT_DOMCONSTRAINT: 'DOMAIN CONSTRAINT',
  OBJECT_STATISTIC_EXT: 'STATISTICS',
  OBJECT_TSCONFIGURATION: 'TEXT SEARCH CONFIGURATION',
  OBJECT_TSDICTIONARY: 'TEXT SEARCH DICTIONARY',
  OBJECT_TSPARSER: 'TEXT SEARCH PARSER',
  OBJECT_TSTEMPLATE: 'TEXT SEARCH TEMPLATE',
  OBJECT_OPCLASS: 'OPERATOR CLASS',
  OBJECT_OPFAMILY: 'OPERATOR FAMILY',
  OBJECT_FDW: 'FOREIGN DATA WRAPPER',
  OBJECT_FOREIGN_SERVER: 'SERVER',
};

export function kindOf(type: ObjectType = 'OBJECT_TABLE'): string {
  return KINDS[type] ?? type.replace('OBJECT_', '').replaceAll('_', ' ');
}

/** The statements that define something, and what each is about. A new kind of object starts with a row here. */
const STATEMENTS: { readonly [Kind in NodeKind]?: (node: NodeOf<Kind>) => Subject | undefined } = {
  CreateSchemaStmt: ({ schemaname = '' }) => ['create', named('SCHEMA', [schemaname])],
  CreateExtensionStmt: ({ extname = '' }) => ['create', named('EXTENSION', [extname])],
  CreateStmt: ({ relation }) => ['create', named('TABLE', relationPath(relation))],
  CreateForeignTableStmt: ({ base }) => ['create', named('FOREIGN TABLE', relationPath(base?.relation))],
  ViewStmt: ({ view }) => ['create', named('VIEW', relationPath(view))],
  CreateTableAsStmt: ({ objtype, into }) =>
    objtype === 'OBJECT_MATVIEW' ? ['create', named('MATERIALIZED VIEW', relationPath(into?.rel))] : undefined,
  IndexStmt: ({ idxname, relation }) => [
    'create',
    idxname === undefined ? undefined : named('INDEX', [relation?.schemaname ?? PUBLIC, idxname]),
  ],
  CreateSeqStmt: ({ sequence }) => ['create', named('SEQUENCE', relationPath(sequence))],
  CreateEnumStmt: ({ typeName }) => ['create', named('TYPE', strings(typeName))],
  CreateRangeStmt: ({ typeName }) => ['create', named('TYPE', strings(typeName))],
  CompositeTypeStmt: ({ typevar }) => ['create', named('TYPE', relationPath(typevar))],
  CreateDomainStmt: ({ domainname }) => ['create', named('DOMAIN', strings(domainname))],
  CreateFunctionStmt: ({ is_procedure: isProcedure, funcname, parameters }) => [
    'create',
    named(isProcedure ? 'PROCEDURE' : 'FUNCTION', strings(funcname), signatureOf(inputTypes(parameters))),
  ],
  DefineStmt: (node) => ['create', named(kindOf(node.kind), strings(node.defnames), definedSignature(node))],
  CreateTrigStmt: ({ trigname, relation }) => ['create', partOf('TRIGGER', trigname, relation)],
  RuleStmt: ({ rulename, relation }) => ['create', partOf('RULE', rulename, relation)],
  CreatePolicyStmt: ({ policy_name: name, table }) => ['create', partOf('POLICY', name, table)],
  CreateStatsStmt: ({ defnames }) => ['create', defnames && named('STATISTICS', strings(defnames))],
  CreateCastStmt: ({ sourcetype, targettype }) => ['create', castAddress(sourcetype, targettype)],
  CreateOpClassStmt: ({ opclassname, amname }) => [
    'create',
    named('OPERATOR CLASS', strings(opclassname), using(amname)),
  ],
  CreateOpFamilyStmt: ({ opfamilyname, amname }) => [
    'create',
    named('OPERATOR FAMILY', strings(opfamilyname), using(amname)),
  ],
  CreateConversionStmt: ({ conversion_name: name }) => ['create', named('CONVERSION', strings(name))],
  CreateEventTrigStmt: ({ trigname = '' }) => ['create', named('EVENT TRIGGER', [trigname])],
  CreatePublicationStmt: ({ pubname = '' }) => ['create', named('PUBLICATION', [pubname])],
  CreateFdwStmt: ({ fdwname = '' }) => ['create', named('FOREIGN DATA WRAPPER', [fdwname])],
  CreateForeignServerStmt: ({ servername = '' }) => ['create', named('SERVER', [servername])],
  CreateUserMappingStmt: () => ['finish'],

  AlterTableStmt: (node) => [
    isFinishing(node) ? 'finish' : 'alter',
    named(kindOf(node.objtype), relationPath(node.relation)),
  ],
  AlterSeqStmt: ({ sequence }) => ['alter', named('SEQUENCE', relationPath(sequence))],
  AlterDomainStmt: ({ typeName }) => ['alter', named('DOMAIN', strings(typeName))],
  AlterFunctionStmt: ({ objtype, func }) => ['alter', func && addressOf(objtype, { ObjectWithArgs: func })],
  AlterStatsStmt: ({ defnames }) => ['alter', named('STATISTICS', strings(defnames))],
  AlterOpFamilyStmt: ({ opfamilyname, amname }) => [
    'alter',
    named('OPERATOR FAMILY', strings(opfamilyname), using(amname)),
  ],
  AlterTSConfigurationStmt: ({ cfgname }) => ['alter', named('TEXT SEARCH CONFIGURATION', strings(cfgname))],
  AlterTSDictionaryStmt: ({ dictname }) => ['alter', named('TEXT SEARCH DICTIONARY', strings(dictname))],
  AlterEventTrigStmt: ({ trigname = '' }) => ['alter', named('EVENT TRIGGER', [trigname])],
  AlterPublicationStmt: ({ pubname = '' }) => ['alter', named('PUBLICATION', [pubname])],

  CommentStmt: ({ objtype, object }) => ['finish', addressOf(objtype, object)],
  SecLabelStmt: ({ objtype, object }) => ['finish', addressOf(objtype, object)],
  AlterOwnerStmt: ({ objectType, object }) => ['finish', addressOf(objectType, object)],
  GrantStmt: () => ['finish'],
  AlterDefaultPrivilegesStmt: () => ['finish'],
};

/** Gives nothing for a statement that defines nothing, such as `INSERT`, `DROP`, `SET` or a rename. */
export const definitionOf = oncePerNode(readDefinition);

function readDefinition(node: Node): Definition | undefined {
  const [[kind, content] = []] = Object.entries(node) as [NodeKind, never][];
  const [action, address] = (kind && STATEMENTS[kind]?.(content as never)) ?? [];
  if (!action) return undefined;
  const own = address && needOf(address);
  const routine = as('CreateFunctionStmt', node);
  // A function may call another of its own name, so only the name that it is given is left out.
  const others = routine
    ? needsOf({ CreateFunctionStmt: { ...routine, funcname: [] } })
    : needsOf(node).filter((need) => !own || needKey(need) !== needKey(own));
  const needsOwn = own && (action !== 'create' || address.on !== undefined);
  const indexed = as('IndexStmt', node)?.relation;
  return {
    action,
    address,
    needs: needsOwn ? [own, ...others] : others,
    completes: indexed
      ? { space: 'relation', ...qualify(relationPath(indexed)) }
      : action === 'alter' && !attaches(node)
        ? own
        : undefined,
    mentions: mentionsOf(node),
    alsoCreates: 'CreateRangeStmt' in node ? multirangeOf(node.CreateRangeStmt) : undefined,
  };
}

/** A partition may be made `LIKE` its parent and get its indexes first, so nothing that uses the parent waits for this. */
function attaches(node: Node): boolean {
  return allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds).some(
    ({ subtype }) => subtype === 'AT_AttachPartition',
  );
}

/** A range type comes with a multirange type, whose name Postgres derives unless it is given. */
function multirangeOf({ typeName, params }: NodeOf<'CreateRangeStmt'>): QualifiedName {
  const given = allOf('DefElem', params).find(({ defname }) => defname === 'multirange_type_name');
  const { schema, name } = qualify(strings(typeName));
  if (given) return qualify(pathOf(given.arg));
  return { schema, name: name.includes('range') ? name.replace('range', 'multirange') : `${name}_multirange` };
}

/** The same from a statement's text. Postgres's parser must be loaded. */
export function definitionOfSql(sql: string): Definition | undefined {
  const parsed = parseCached(sql);
  const [node] = 'nodes' in parsed ? parsed.nodes : [];
  return node && definitionOf(node);
}

/** How a statement finds the object, or the table that it is a part of. */
export function needOf({ kind, on, schema, name }: Address): Need {
  if (on) return { space: 'relation', schema: on.schema, name: on.name };
  const space: Space = RELATIONS.test(kind) ? 'relation' : ROUTINES.test(kind) ? 'function' : 'other';
  return { space, schema, name };
}

/** What follows `DROP` or `COMMENT ON`. Two objects are the same if this is. */
export function spellAddress(address: Address): string {
  const { kind, name, on, signature = '' } = address;
  if (kind === 'CAST') return `CAST ${signature}`;
  if (on && kind === 'COLUMN') return `COLUMN ${quoteQualified(on)}.${quoteName(name)}`;
  if (on && kind === 'DOMAIN CONSTRAINT') return `CONSTRAINT ${quoteName(name)} ON DOMAIN ${quoteQualified(on)}`;
  if (on) return `${kind} ${quoteName(name)} ON ${quoteQualified(on)}`;
  if (kind === 'OPERATOR') return `OPERATOR ${quoteName(address.schema)}.${name} ${signature}`;
  return `${kind} ${WITHOUT_NAMESPACE.test(kind) ? quoteName(name) : quoteQualified(address)}${signature}`;
}

/** Reads an object as `DROP`, `COMMENT` and `ALTER … OWNER` name it. */
export function addressOf(type: ObjectType | undefined, object: Node | undefined): Address {
  const kind = kindOf(type);
  const routine = as('ObjectWithArgs', object);
  if (routine) return named(kind, strings(routine.objname), givenSignature(kind, routine));
  const items = as('List', object)?.items;
  const [first, second] = allOf('TypeName', items);
  if (kind === 'CAST') return castAddress(first, second);
  const path = [...strings(first?.names), ...pathOf(object)];
  if (kind.startsWith('OPERATOR ')) return named(kind, path.slice(1), using(path[0]));
  if (!PARTS.test(kind) && kind !== 'DOMAIN CONSTRAINT') return named(kind, path);
  const on = qualify(path.slice(0, -1));
  return { kind, schema: on.schema, name: path.at(-1) ?? '', on };
}

function named(kind: string, path: readonly string[], signature?: string): Address {
  return { kind, ...qualify(path), signature };
}

function partOf(kind: string, name: string | undefined, relation: RangeVar | undefined): Address {
  const on = qualify(relationPath(relation));
  return { kind, schema: on.schema, name: name ?? '', on };
}

function castAddress(source: TypeName | undefined, target: TypeName | undefined): Address {
  const signature = `(${argumentType(source)} AS ${argumentType(target)})`;
  return named('CAST', [signature], signature);
}

function using(method = ''): string {
  return ` USING ${quoteName(method)}`;
}

/** Postgres ignores a length or a precision here, and the parser has turned `integer` into `int4`. */
function argumentType(type: TypeName | undefined): string {
  if (!type) return 'NONE';
  const path = strings(type.names).filter(
    (part, index, all) => index === all.length - 1 || (part !== 'pg_catalog' && part !== PUBLIC),
  );
  return `${path.map(quoteName).join('.')}${type.pct_type ? '%TYPE' : ''}${type.arrayBounds ? '[]' : ''}`;
}

function signatureOf(types: readonly (TypeName | undefined)[]): string {
  return `(${types.map(argumentType).join(', ')})`;
}

function inputTypes(parameters: readonly Node[] | undefined): (TypeName | undefined)[] {
  return allOf('FunctionParameter', parameters)
    .filter(({ mode }) => mode !== 'FUNC_PARAM_OUT' && mode !== 'FUNC_PARAM_TABLE')
    .map(({ argType }) => argType);
}

function aggregateSignature(types: readonly (TypeName | undefined)[]): string {
  return types.length === 0 ? '(*)' : signatureOf(types);
}

function givenSignature(
  kind: string,
  { objargs = [], args_unspecified: isUnspecified }: ObjectWithArgs,
): string | undefined {
  const types = objargs.map((argument) => as('TypeName', argument));
  if (isUnspecified) return undefined;
  return kind === 'AGGREGATE' ? aggregateSignature(types) : signatureOf(types);
}

function definedSignature({ kind, args, definition, oldstyle }: NodeOf<'DefineStmt'>): string | undefined {
  const option = (name: string): TypeName | undefined =>
    as('TypeName', allOf('DefElem', definition).find(({ defname }) => defname === name)?.arg);
  if (kind === 'OBJECT_OPERATOR') return signatureOf([option('leftarg'), option('rightarg')]);
  if (kind !== 'OBJECT_AGGREGATE') return undefined;
  return aggregateSignature(oldstyle ? [option('basetype')] : inputTypes(as('List', args?.[0])?.items));
}

/** Whether it names a trigger, a rule or an index, or would stand in the way of the first rows. */
function isFinishing({ objtype, cmds }: NodeOf<'AlterTableStmt'>): boolean {
  return (
    objtype === 'OBJECT_INDEX' ||
    allOf('AlterTableCmd', cmds).some(({ subtype = '', def }) => {
      const constraint = as('Constraint', def);
      if (constraint) return constraint.contype === 'CONSTR_FOREIGN' || constraint.skip_validation === true;
      return /Trig|Rule|RowSecurity|Cluster|ReplicaIdentity|Validate|AlterConstraint|Owner/.test(subtype);
    })
  );
}

function mentionsOf(node: Node): string[] {
  const body = allOf('DefElem', as('CreateFunctionStmt', node)?.options).find(({ defname }) => defname === 'as');
  return [...new Set(pathOf(body?.arg).flatMap(namesIn))];
}

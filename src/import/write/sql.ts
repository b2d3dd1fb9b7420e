import { constraintBody, indexBody } from '../../catalog/ddl/constraints';
import { commentOn, createEnum, createExtension } from '../../catalog/ddl/objects';
import { createSequence, ownSequence } from '../../catalog/ddl/sequences';
import { createComposite, createDomain, domainCheck } from '../../catalog/ddl/types';
import type {
  CompositeType,
  Constraint,
  Domain,
  EnumType,
  Extension,
  Index,
  Namespace,
  Part,
  Sequence,
  Setting,
  SqlObject,
  Table,
} from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { quoteType } from '../../catalog/postgres/types';
import { quoteIfNeeded } from '../../schema/types/sql-type';
import { spellAddress } from '../../sql/definitions';
import { nameOf, replaceTokens } from '../../sql/lexer';
import { quoteName, quoteQualified } from '../../sql/quote';
import type { Lookup } from './lookup';
import { tidyDefault } from './tidy';

// The statements for the parts of a catalog that no line of CTS can say.

/** Without quotes that nothing needs. Those of a type such as "char" stay, since it is a keyword. */
export function plain(sql: string): string {
  return replaceTokens(sql, (token) => {
    const name = token.kind === 'name' && sql[token.start - 1] !== '&' ? nameOf(sql, token) : undefined;
    return name !== undefined &&
      quoteIfNeeded(name) === name &&
      !/^(if|period|exclude|operator|nulls|double)$/.test(name)
      ? name
      : undefined;
  });
}

export function commentsOn(subject: string, { comment }: Part): string[] {
  return comment === undefined ? [] : [plain(commentOn(subject, comment))];
}

export function namespaceSql(namespace: Namespace): string[] {
  const subject = `SCHEMA ${quoteName(namespace.name)}`;
  return [plain(`CREATE ${subject};`), ...commentsOn(subject, namespace)];
}

export const extensionSql = (extension: Extension): string[] => [plain(createExtension(extension))];
export const enumSql = (type: EnumType): string[] => [plain(createEnum(type))];

export function domainSql(domain: Domain, lookup: Lookup): string[] {
  const name = quoteType(domain);
  const checks = domain.checks.map((check) => ({ ...check, expression: lookup.tidy(check.expression, domain) }));
  const own = {
    ...domain,
    default: domain.default && enclosedDefault(tidyDefault(domain.default, domain.type)),
    checks: checks.filter(({ notValid }) => !notValid),
  };
  return [
    plain(createDomain(own)),
    ...checks
      .filter(({ notValid }) => notValid)
      .map((check) => plain(`ALTER DOMAIN ${name} ADD ${domainCheck(check)} NOT VALID;`)),
    ...commentsOn(`DOMAIN ${name}`, domain),
    ...checks.flatMap((check) => commentsOn(`CONSTRAINT ${quoteName(check.name)} ON DOMAIN ${name}`, check)),
  ];
}

/** After DEFAULT in a definition, operators that are words need parentheses. */
export function enclosedDefault(sql: string): string {
  return /\s/.test(replaceTokens(sql, ({ kind }) => (kind === 'string' ? "''" : undefined)).replace(/\(.*\)/, ''))
    ? `(${sql})`
    : sql;
}

export function compositeSql(type: CompositeType): string[] {
  const comments = type.attributes.flatMap((attribute) =>
    commentsOn(`COLUMN ${quoteQualified(type)}.${quoteName(attribute.name)}`, attribute),
  );
  return [plain(createComposite(type)), ...commentsOn(`TYPE ${quoteType(type)}`, type), ...comments];
}

export function sequenceSql(sequence: Sequence): string[] {
  const { type, unlogged, ownedBy } = sequence;
  const creating = createSequence(sequence, type, sequence).replace(/^CREATE/, unlogged ? 'CREATE UNLOGGED' : '$&');
  return [
    plain(creating).replace(/ AS bigint(?=[A-Z\d -]*;$)/, ''),
    ...(ownedBy ? [plain(ownSequence(sequence, ownedBy.table, ownedBy.column))] : []),
    ...commentsOn(`SEQUENCE ${quoteQualified(sequence)}`, sequence),
  ];
}

export function objectSql(object: SqlObject): string[] {
  const { sql, address, followUps = [] } = object;
  return [
    `${sql};`,
    ...followUps.map(({ set }) => `${plain(set)};`),
    ...(address ? commentsOn(spellAddress(address), object) : []),
  ];
}

function tidied(part: Constraint | Index, table: Table, lookup: Lookup): Constraint | Index {
  const tidy = (sql: string | undefined): string | undefined => sql && lookup.tidy(sql, table);
  if (part.kind === 'check') return { ...part, expression: lookup.tidy(part.expression, table) };
  if (part.kind === 'foreign key') return part;
  return {
    ...part,
    where: tidy(part.where),
    elements: part.elements.map((element) => ({ ...element, expression: tidy(element.expression) })),
  };
}

export function partSql(given: Constraint | Index, table: Table, isNamed: boolean, lookup: Lookup): string {
  const part = tidied(given, table, lookup);
  const [name, owner] = [isNamed ? `${quoteName(part.name)} ` : '', quoteQualified(table)];
  if (part.kind === 'index')
    return plain(`CREATE ${part.unique ? 'UNIQUE ' : ''}INDEX ${name}ON ${owner} ${indexBody(part, POSTGRES)};`);
  const body = constraintBody(part, POSTGRES);
  const short = part.kind === 'foreign key' ? body.replace(/ ON (UPDATE|DELETE) NO ACTION(?=[^"]*$)/g, '') : body;
  return plain(`ALTER TABLE ${owner} ADD ${name && `CONSTRAINT ${name}`}${short};`);
}

export function partComments(part: Constraint | Index, table: Table): string[] {
  const index = `INDEX ${quoteQualified({ schema: table.schema, name: part.name })}`;
  return commentsOn(
    part.kind === 'index' ? index : `CONSTRAINT ${quoteName(part.name)} ON ${quoteQualified(table)}`,
    part,
  );
}

/** Those of the table and its columns. */
export function settingsSql(table: Table): string[] {
  const altering = (settings: readonly Setting[] = [], column = ''): string[] => {
    const parameters = settings
      .filter(({ key }) => key.startsWith('option '))
      .map(({ set }) => set.slice('SET ('.length, -1));
    const actions = [
      ...(parameters.length > 0 ? [`SET (${parameters.join(', ')})`] : []),
      ...settings.filter(({ key }) => !key.startsWith('option ')).map(({ set }) => set),
    ];
    return actions.map((action) => {
      // These would reach the tables that inherit from it.
      const only = /^(ALTER COLUMN .* )?SET (STATISTICS|STORAGE) \w+$/.test(action) ? 'ONLY ' : '';
      return plain(`ALTER TABLE ${only}${quoteQualified(table)} ${column}${action};`);
    });
  };
  return [
    ...altering(table.settings),
    ...table.columns.flatMap(({ name, settings }) => altering(settings, `ALTER COLUMN ${quoteName(name)} `)),
  ];
}

import { quoteName } from '../../sql/quote';
import type { Attribute, Check, CompositeType, Domain } from '../model';
import { quoteType } from '../postgres/types';

export function typeClause({ type, collation }: Pick<Attribute, 'type' | 'collation'>): string {
  return collation === undefined ? type : `${type} COLLATE ${collation}`;
}

export function domainCheck({ name, expression }: Check): string {
  return `CONSTRAINT ${quoteName(name)} CHECK (${expression})`;
}

/** A check that is `NOT VALID` must be left out, and added afterwards. */
export function createDomain(domain: Domain): string {
  const clauses = [
    `CREATE DOMAIN ${quoteType(domain)} AS ${typeClause(domain)}`,
    ...(domain.default === undefined ? [] : [`DEFAULT ${domain.default}`]),
    ...(domain.notNull ? ['NOT NULL'] : []),
    ...domain.checks.map(domainCheck),
  ];
  return `${clauses.join(' ')};`;
}

export function createComposite(type: CompositeType): string {
  const attributes = type.attributes.map((attribute) => `${quoteName(attribute.name)} ${typeClause(attribute)}`);
  return `CREATE TYPE ${quoteType(type)} AS (${attributes.join(', ')});`;
}

import type {
  Attribute,
  Column,
  Constraint,
  Domain,
  Index,
  Part,
  Setting,
  SqlObject,
  Table,
} from '../../catalog/model';
import type { SequenceOptions } from '../../schema/model';
import { readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { spellAddress } from '../../sql/definitions';
import { nameOf, tokensOf } from '../../sql/lexer';
import { nameKey, type QualifiedName } from '../../sql/names';
import { newSequence, optionsOf } from '../replay/sequences';
import { treeFingerprint } from '../replay/text/fingerprint';
import { parseStatement } from '../replay/text/tokens';
import { inheritedChecks } from './inherited';
import type { Lookup } from './lookup';
import { meaningOf, meaningOfDefault } from './meaning';

/** One thing that a database holds. Two catalogs are the same database if their facts have the same texts. */
export interface Fact {
  readonly text: string;
  readonly part: Part;
  readonly table?: Table | undefined;
}

/** SQL without its spacing, its comments, the case of its keywords, and its way to quote. */
export function wordsOf(sql: string | undefined): string | undefined {
  if (sql === undefined) return undefined;
  return tokensOf(sql)
    .map((token) => nameOf(sql, token) ?? sql.slice(token.start, token.end))
    .join(' ')
    .replace(/(?<![^ ])public \. /g, '');
}

const typeOf = ({ type, collation }: Pick<Attribute, 'type' | 'collation'>): unknown => [
  spellSqlType(readSqlType(type)),
  wordsOf(collation),
];
const settingsOf = (settings: readonly Setting[] = []): unknown => settings.map(({ set }) => wordsOf(set)).sort();

function counting(options: SequenceOptions & { readonly type?: string | undefined }, type: string): unknown {
  const sequence = newSequence({ schema: '', name: '' }, type, options);
  return [sequence.type, optionsOf(sequence)];
}

/** Without `hasNames`, the names of constraints, indexes and columns' sequences are no part of the facts. */
export function factsOf(lookup: Lookup, hasNames: boolean): Fact[] {
  const { catalog } = lookup;
  const facts: Fact[] = [];
  const add = (part: Part, table: Table | undefined, ...values: unknown[]): void => {
    const text = JSON.stringify([table && nameKey(table), ...values, part.comment], (_, value: unknown) =>
      value === false ? undefined : value,
    );
    facts.push({ text, part, table });
  };
  const named = (part: Part & QualifiedName, kind: string, ...values: unknown[]): void =>
    add(part, undefined, kind, nameKey(part), ...values);
  const nameOfPart = ({ name }: { name: string }): string | undefined => (hasNames ? name : undefined);
  for (const namespace of catalog.namespaces) add(namespace, undefined, 'namespace', namespace.name);
  for (const extension of catalog.extensions) named(extension, 'extension', extension.version, extension.cascade);
  for (const type of catalog.enums) named(type, 'enum', type.values);
  for (const type of catalog.composites)
    named(
      type,
      'type',
      type.attributes.map((attribute) => [attribute.name, typeOf(attribute), attribute.comment]),
    );
  for (const domain of catalog.domains) {
    const checks = domain.checks
      .map((check) => JSON.stringify([nameOfPart(check), shapeOf(check, domain, lookup), check.comment]))
      .sort();
    named(domain, 'domain', typeOf(domain), meaningOfDefault(domain.default, domain, lookup), domain.notNull, checks);
  }
  for (const sequence of catalog.sequences) {
    const { type, unlogged, ownedBy } = sequence;
    named(
      sequence,
      'sequence',
      counting(sequence, type),
      unlogged,
      ownedBy && [nameKey(ownedBy.table), ownedBy.column],
    );
  }
  for (const table of catalog.tables) {
    const { columns, partitionBy, partitionOf, inherits, settings } = table;
    const copies = hasNames
      ? partitionOf?.indexes?.map(({ name, of, kind, comment }) => [of, name, kind, comment]).sort()
      : undefined;
    const family = [
      wordsOf(partitionBy),
      partitionOf && [nameKey(partitionOf.parent), wordsOf(partitionOf.bound), copies],
      inherits?.map(nameKey),
    ];
    add(
      table,
      table,
      'table',
      columns.map(({ name }) => name),
      family,
      settingsOf(settings),
    );
    for (const column of columns)
      add(
        column,
        table,
        'column',
        ...columnFacts(column, table, lookup),
        column.sequence && nameOfPart(column.sequence),
      );
    // Whether a table repeats a check of its parent makes no difference.
    const inherited = new Set(inherits && inheritedChecks(lookup, table).map(({ name }) => name));
    for (const part of [...table.constraints.filter(({ name }) => !inherited.has(name)), ...table.indexes])
      add(part, table, part.kind, nameOfPart(part), shapeOf(part, table, lookup));
  }
  for (const object of catalog.objects) add(object, undefined, ...objectFacts(object));
  return facts;
}

function columnFacts(column: Column, table: Table, lookup: Lookup): unknown[] {
  const { name, type, notNull, computed, sequence, settings } = column;
  return [
    name,
    typeOf(column),
    notNull,
    meaningOfDefault(column.default, column, lookup),
    computed && [meaningOf(computed.expression, table, lookup), computed.isVirtual],
    sequence && [sequence.identity, counting(sequence, type), sequence.comment],
    settingsOf(settings),
  ];
}

function shapeOf(part: Constraint | Index, owner: Table | Domain, lookup: Lookup): unknown[] {
  const meaning = (sql: string | undefined): unknown => meaningOf(sql, owner, lookup);
  if (part.kind === 'check') return [meaning(part.expression), part.noInherit, part.notValid, part.notEnforced];
  if (part.kind === 'foreign key') {
    const {
      columns,
      target,
      targetColumns,
      onUpdate,
      onDelete,
      setColumns,
      matchFull,
      hasPeriod,
      deferrable,
      notValid,
      notEnforced,
    } = part;
    return [
      columns,
      nameKey(target),
      targetColumns,
      onUpdate,
      onDelete,
      setColumns,
      matchFull,
      hasPeriod,
      deferrable,
      notValid,
      notEnforced,
    ];
  }
  const elements = part.elements.map(
    ({ column, expression, collation, operatorClass, descending, nulls, operator }) => [
      column ?? [meaning(expression)],
      [collation, operatorClass, operator].map(wordsOf),
      descending,
      nulls,
    ],
  );
  const own = part.kind === 'index' ? [part.unique] : [part.deferrable, part.withoutOverlaps];
  return [
    own,
    elements,
    part.method,
    part.include,
    part.nullsNotDistinct,
    part.parameters?.map(wordsOf),
    meaning(part.where),
  ];
}

function objectFacts({ action, address, sql, followUps = [] }: SqlObject): unknown[] {
  return [action, address && spellAddress(address), objectText(sql), followUps.map(({ set }) => wordsOf(set)).sort()];
}

/** The same for a statement as pg_dump prints it and as the script has it, whichever quotes its body is in. */
export function objectText(sql: string): string {
  const node = parseStatement(sql)?.node;
  return node ? treeFingerprint(node).replace(/"schemaname":"public",|\{"String":\{"sval":"public"\}\},/g, '') : sql;
}

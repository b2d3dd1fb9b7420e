import type { Enum, Schema, Table } from '../../schema/model';
import { stableHash } from '../../schema/text';
import { nameOf, replaceTokens, type Token } from '../../sql/lexer';
import { PUBLIC, type QualifiedName } from '../../sql/names';
import { endComment } from '../../sql/quote';
import type { Lowering } from '../dialect';
import type { NamedPart, SqlObject } from '../model';
import { DerivedNames, postgresChoice } from '../names';

const VERSION_1_SUFFIXES = { key: 'Key', idx: 'Idx', check: 'Check', fkey: 'FKey', excl: 'Excl' } as const;

type Name = Pick<NamedPart, 'name' | 'isNameDerived'>;

export function qualifiedName({ namespace = PUBLIC, sqlName }: Enum | Table): QualifiedName {
  return { schema: namespace, name: sqlName };
}

/** What the tables of one schema share while they are lowered: above all, the names that are taken. */
export class Context {
  readonly names = new DerivedNames();
  private tables: ReadonlyMap<string, Table> | undefined;

  constructor(
    readonly schema: Schema,
    readonly dialect: Lowering,
    readonly objects: readonly SqlObject[],
  ) {
    for (const type of schema.enums) this.names.claim(qualifiedName(type));
    for (const table of schema.tables) this.names.claim(qualifiedName(table));
    if (schema.version !== 2) return;
    for (const table of schema.tables)
      for (const name of statedNames(table)) this.names.claim({ ...qualifiedName(table), name });
    for (const { action, address } of objects) if (action === 'create' && address) this.names.claim(address);
  }

  /** Missing only in a schema with errors. */
  tableNamed(name: string): Table | undefined {
    return (this.tables ??= new Map(this.schema.tables.map((table) => [table.name, table]))).get(name);
  }

  /** The name of a constraint or an index. */
  name(
    stated: string | undefined,
    table: QualifiedName,
    columns: readonly string[],
    suffix: keyof typeof VERSION_1_SUFFIXES,
  ): Name {
    if (stated !== undefined) return { name: stated };
    const { schema, names } = this;
    const name =
      schema.version === 2
        ? names.numbered(table, columns, suffix)
        : names.hashed(table, columns, schema.naming ? suffix : VERSION_1_SUFFIXES[suffix]);
    return { name, isNameDerived: true };
  }

  /** Version 1 names a check by a hash of its text, so that adding one renames no other. */
  checkName(table: QualifiedName, sql: string): Name {
    const suffix = `${stableHash(sql)}_${this.schema.naming ? 'check' : VERSION_1_SUFFIXES.check}`;
    return { name: this.names.hashed(table, [], suffix), isNameDerived: true };
  }

  /** The name of a key or a sequence: the one that Postgres picks by itself, if that is free. */
  keyName(stated: string | undefined, table: QualifiedName, column: string | undefined, suffix: 'pkey' | 'seq'): Name {
    if (stated !== undefined) return { name: stated };
    const name = postgresChoice(table.name, column, suffix);
    if (!this.dialect.supportsNamedKeys || this.names.claim({ schema: table.schema, name }))
      return { name, isNameDerived: true };
    const rule = this.schema.version === 2 ? 'numbered' : 'hashed';
    return { name: this.names[rule](table, column === undefined ? [] : [column], suffix), isNameDerived: true };
  }

  /** An expression with its names in the dialect's quotes. Version 1's raw SQL stays as it is. */
  expression(sql: string): string {
    const requote = (token: Token): string | undefined =>
      token.kind === 'name' ? this.dialect.quoteName(nameOf(sql, token) ?? '') : undefined;
    return endComment(this.schema.version === 2 ? replaceTokens(sql, requote) : sql);
  }
}

function statedNames({ constraints = [], fields }: Table): string[] {
  const ofFields = fields.flatMap(({ reference, sequenceName }) => [reference?.name, sequenceName]);
  return [...constraints.map(({ name }) => name), ...ofFields].filter((name) => name !== undefined);
}

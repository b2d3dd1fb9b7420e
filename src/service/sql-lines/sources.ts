import type { RangeVar } from 'libpg-query';
import { sqlNameOfType } from '../../schema/sql-lines/provided';
import type { FieldSymbol, Scope, StatementSymbol, TableSymbol, TypeSymbol } from '../../schema/symbols';
import { nameKey, qualify } from '../../sql/names';
import { relationPath } from '../../sql/nodes';

const MAKES_COLUMNS = [
  'RangeFunction',
  'RangeTableFunc',
  'JsonTable',
  'RangeSubselect',
  'CommonTableExpr',
  'CreateFunctionStmt',
  'colnames',
];

const typesBySqlName = new WeakMap<Scope, ReadonlyMap<string, TypeSymbol>>();

export function typeAt(scope: Scope, path: readonly string[]): TypeSymbol | undefined {
  const types =
    typesBySqlName.get(scope) ?? new Map([...scope.types.values()].map((type) => [nameKey(sqlNameOfType(type)), type]));
  typesBySqlName.set(scope, types);
  return types.get(nameKey(qualify(path)));
}

export function columnOf(table: TypeSymbol | undefined, name: string | undefined): FieldSymbol | undefined {
  return table?.kind === 'table' ? table.fields.find(({ model }) => model && model.sqlName === name) : undefined;
}

/** Where a statement's columns come from. It takes the statement as a whole, so it is sure only if all subqueries agree. */
export class Sources {
  /** With the table that each stands for, if it is one of the schema. */
  readonly relations = new Map<RangeVar, TableSymbol | undefined>();
  readonly tables = new Set<TableSymbol>();
  /** The names that it gives to tables and subqueries. */
  readonly aliases = new Set<string>();
  /** Whether all its columns are fields of `tables`. */
  readonly isClosed: boolean;
  private readonly qualifiers = new Map<string, TableSymbol | undefined>();

  constructor(scope: Scope, { node, action, address }: StatementSymbol, objects: readonly object[]) {
    const parts = objects as readonly { ctename?: string; aliasname?: string; relname?: string }[];
    const queries = new Set(parts.flatMap(({ ctename }) => ctename ?? []));
    const own = action === 'create' && address?.kind.endsWith('VIEW') ? nameKey(address) : undefined;
    let isClosed = !objects.some((part) => MAKES_COLUMNS.some((kind) => kind in part));
    for (const relation of parts.filter(({ relname }) => relname !== undefined) as RangeVar[]) {
      const { relname = '', schemaname, alias } = relation;
      const path = relationPath(relation);
      const type = schemaname === undefined && queries.has(relname) ? undefined : typeAt(scope, path);
      const table = type?.kind === 'table' ? type : undefined;
      this.relations.set(relation, table);
      if (nameKey(qualify(path)) === own) continue;
      if (table) this.tables.add(table);
      else isClosed = false;
      this.qualify(alias?.aliasname ?? relname, alias?.colnames ? undefined : table);
    }
    const ofRelations = new Set<object | undefined>([...this.relations.keys()].map(({ alias }) => alias));
    for (const part of parts) {
      const name = part.aliasname ?? part.ctename;
      if (name === undefined) continue;
      this.aliases.add(name);
      if (!ofRelations.has(part)) this.qualify(name, undefined);
    }
    const subject = 'CreateTrigStmt' in node ? node.CreateTrigStmt : 'RuleStmt' in node ? node.RuleStmt : undefined;
    if (subject?.relation) for (const row of ['new', 'old']) this.qualify(row, this.relations.get(subject.relation));
    // An external table may have more columns than its line lists.
    this.isClosed = isClosed && (this.tables.size === 1 || ![...this.tables].some(({ model }) => model.external));
  }

  tableCalled(qualifier: string): TableSymbol | undefined {
    return this.qualifiers.get(qualifier);
  }

  /** The field that a name alone must mean. */
  fieldCalled(name: string | undefined): FieldSymbol | undefined {
    const fields = this.isClosed ? [...this.tables].flatMap((table) => columnOf(table, name) ?? []) : [];
    return fields.length === 1 ? fields[0] : undefined;
  }

  private qualify(name: string, table: TableSymbol | undefined): void {
    const isAmbiguous = this.qualifiers.has(name) && this.qualifiers.get(name) !== table;
    this.qualifiers.set(name, isAmbiguous ? undefined : table);
  }
}

import type * as cts from '../../schema/model';
import { isSameName, PUBLIC, type QualifiedName } from '../../sql/names';
import type { Check, Constraint, ForeignKey, Index, IndexElement, Key, Origin, Table } from '../model';
import { elementNames } from '../names';
import { hasBounds } from './bounds';
import { qualifiedName, type Context } from './context';

const SUFFIXES = { unique: 'key', exclusion: 'excl', index: 'idx', 'unique index': 'idx' } as const;

/** The order matters, since the first of two parts that derive one name gets it. */
export function lowerConstraints(
  table: cts.Table,
  name: QualifiedName,
  context: Context,
): Pick<Table, 'constraints' | 'indexes'> {
  const declared = table.constraints ?? version1Constraints(table);
  const writer = new ConstraintWriter(table, name, context);
  const constraints: Constraint[] = [];
  const indexes: Index[] = [];
  for (const part of declared)
    if (part.kind === 'primary key' || part.kind === 'unique' || part.kind === 'exclusion')
      constraints.push(writer.key(part, part.kind));
  const { checksTypes } = context.dialect;
  for (const field of checksTypes ? table.fields : table.fields.filter(hasBounds))
    constraints.push(...writer.bounds(field));
  for (const part of declared)
    if (part.kind === 'check' && (context.dialect.canCheck?.(part.expression, table) ?? true))
      constraints.push(writer.check(part));
  table.fields.forEach((field) => {
    const key = field.reference && writer.reference(field, field.reference);
    if (key) constraints.push(key);
  });
  for (const part of declared) if (part.kind === 'foreign key') constraints.push(...writer.foreignKey(part));
  for (const part of declared)
    if (part.kind === 'index' || part.kind === 'unique index') indexes.push(writer.index(part));
  return { constraints, indexes };
}

function version1Constraints({ key, fields, uniques, checks, indexes }: cts.Table): cts.Constraint[] {
  const over = (kind: cts.IndexConstraint['kind'], names: readonly string[]): cts.Constraint => ({
    kind,
    items: names.map((field) => ({ field })),
  });
  const constraints = key.length > 0 ? [over('primary key', key)] : [];
  for (const { name } of fields.filter(({ unique }) => unique)) constraints.push(over('unique', [name]));
  for (const names of uniques) constraints.push(over('unique', names));
  for (const expression of checks) constraints.push({ kind: 'check', expression, fields: [] });
  for (const names of indexes) constraints.push(over('index', names));
  return constraints;
}

function columnsOf(table: cts.Table, fields: readonly string[]): string[] {
  return fields.map((name) => fieldOf(table, name)?.sqlName ?? name);
}

function fieldOf({ fields }: cts.Table, name: string | undefined): cts.Field | undefined {
  return fields.find((field) => field.name === name);
}

class ConstraintWriter {
  constructor(
    private readonly table: cts.Table,
    private readonly name: QualifiedName,
    private readonly context: Context,
  ) {}

  key(part: cts.IndexConstraint, kind: Key['kind']): Key {
    return this.indexShape(part, { kind, deferrable: part.deferrable });
  }

  index(part: cts.IndexConstraint): Index {
    return this.indexShape(part, { kind: 'index' as const, unique: part.kind === 'unique index' });
  }

  bounds(field: cts.Field): Check[] {
    const { dialect } = this.context;
    const conditions = dialect.conditions(field, dialect.quoteName(field.sqlName));
    if (conditions.length === 0) return [];
    const name = this.context.name(undefined, this.name, [field.sqlName], 'check');
    return [{ kind: 'check', ...name, expression: conditions.join(' AND '), column: field.sqlName, origin: field }];
  }

  check(part: cts.CheckConstraint): Check {
    const { table, context } = this;
    const { expression, fields, noInherit, notValid } = part;
    const columns = fields.length === 1 ? columnsOf(table, fields) : [];
    const name = table.constraints
      ? context.name(part.name, this.name, columns, 'check')
      : context.checkName(this.name, expression);
    const origin = table.constraints
      ? { table, constraint: part }
      : { owner: table, annotation: 'check', text: expression };
    return { kind: 'check', ...name, expression: context.expression(expression), noInherit, notValid, origin };
  }

  reference(field: cts.Field, reference: cts.Reference): ForeignKey | undefined {
    const { context } = this;
    const table = context.schema.version === 2 ? context.tableNamed(reference.table) : undefined;
    if (table && this.isView(table)) return undefined;
    const columns = [field.sqlName];
    const { name, isNameDerived } = context.name(reference.name, this.name, columns, 'fkey');
    const target = { schema: table?.namespace ?? PUBLIC, name: reference.sqlTable };
    const { onUpdate, onDelete, deferrable, sqlField } = reference;
    return {
      kind: 'foreign key',
      name,
      isNameDerived,
      columns,
      target,
      targetColumns: [sqlField],
      onUpdate,
      onDelete,
      deferrable,
      origin: field,
    };
  }

  foreignKey(part: cts.ForeignKeyConstraint): ForeignKey[] {
    const { table, context } = this;
    const { name, fields, table: targetName, targetFields, setFields, ...options } = part;
    const target = context.tableNamed(targetName);
    if (!target || this.isView(target)) return [];
    const columns = columnsOf(table, fields);
    return [
      {
        ...options,
        ...context.name(name, this.name, columns, 'fkey'),
        columns,
        target: qualifiedName(target),
        targetColumns: columnsOf(target, targetFields),
        setColumns: setFields && columnsOf(table, setFields),
        origin: { table, constraint: part },
      },
    ];
  }

  private indexShape<Own extends object>(part: cts.IndexConstraint, own: Own): Own & Omit<Index, 'kind' | 'unique'> {
    const { table, context } = this;
    const { kind, items, method, nullsNotDistinct, parameters, where } = part;
    const elements = items.map((item) => this.element(item));
    const include = part.include && columnsOf(table, part.include);
    const { name, isNameDerived } =
      kind === 'primary key'
        ? context.keyName(part.name, this.name, undefined, 'pkey')
        : context.name(part.name, this.name, elementNames(elements, include), SUFFIXES[kind]);
    const condition = where && context.expression(where);
    const shape = {
      name,
      isNameDerived,
      elements,
      method,
      include,
      nullsNotDistinct,
      parameters,
      where: condition,
      origin: this.originOf(part),
    };
    return Object.assign(shape, own);
  }

  private element(item: cts.IndexItem): IndexElement {
    const { field, expression, collation, operatorClass, descending, nulls, operator } = item;
    return {
      column: field === undefined ? undefined : (fieldOf(this.table, field)?.sqlName ?? field),
      expression: expression && this.context.expression(expression),
      collation,
      operatorClass,
      descending,
      nulls,
      operator,
    };
  }

  /** Version 1 keeps no place for these, so they have that of their first field. */
  private originOf(part: cts.IndexConstraint): Origin {
    const { table } = this;
    if (table.constraints) return { table, constraint: part };
    return fieldOf(table, part.items[0]?.field) ?? table;
  }

  /** A field may refer to a view, but Postgres cannot enforce that. */
  private isView(table: cts.Table): boolean {
    const name = qualifiedName(table);
    return (
      table.external === true &&
      this.context.objects.some(
        ({ address }) => address && /VIEW$|^FOREIGN TABLE/.test(address.kind) && isSameName(address, name),
      )
    );
  }
}

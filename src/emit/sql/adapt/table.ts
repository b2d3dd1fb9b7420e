import type { CheckConstraint, Constraint, Field, Table } from '../../../schema/model';
import type { Draft } from '../../../schema/symbols';
import { quoteName } from '../../../sql/quote';
import { show } from '../../../syntax/problem';
import { Untranslatable } from '../translate';
import type { TableContext } from './context';
import { adaptComputed, adaptField } from './fields';
import { adaptForeignKey, adaptReference, type Targets } from './foreign-keys';
import { adaptIndex } from './indexes';
import { adaptRecords } from './records';

/** Adapts a table in two steps, since foreign keys depend on the keys that other tables keep. */
export class TableAdapter {
  readonly table: Table;
  private readonly copies: ReadonlyMap<Field, Draft<Field>>;
  private readonly constraints: Constraint[] = [];

  /** `originals` gets what each adapted part was made from. */
  constructor(
    private readonly context: TableContext,
    private readonly originals: Map<unknown, unknown>,
  ) {
    const { table } = context;
    const { namespace, partitionBy, ...rest } = table;
    if (namespace !== undefined)
      context.warn(
        { owner: table, annotation: 'schema' },
        `has no namespaces, so ${show(table.name)} is not in ${show(namespace)}`,
        'Name it without its namespace in queries.',
      );
    if (partitionBy !== undefined && !table.external)
      context.warn(
        { owner: table, annotation: 'partitionBy' },
        `does not get partitions, so ${show(table.name)} is one plain table`,
        'It takes rows that no partition would.',
      );
    this.copies = new Map(
      table.fields.map((field) => [field, table.external ? { ...field } : adaptField(field, context)]),
    );
    // The lists of version 1 say nothing that the constraints do not.
    this.table = {
      ...rest,
      fields: [...this.copies.values()],
      constraints: this.constraints,
      checks: [],
      records: adaptRecords(context),
    };
    originals.set(this.table, table);
    for (const [field, copy] of this.copies) originals.set(copy, field);
    for (const part of table.constraints ?? [])
      if ('items' in part) this.keep(part, table.external ? part : adaptIndex(part, context));
  }

  finish(targets: Targets): void {
    const { context, copies } = this;
    const { constraints = [], external } = context.table;
    if (external) return;
    for (const [field, copy] of copies) {
      const reference = adaptReference(field, context, targets);
      if (reference) copy.reference = reference;
      else delete copy.reference;
    }
    for (const part of constraints)
      if (part.kind === 'foreign key') this.keep(part, adaptForeignKey(part, context, targets));
    for (const part of constraints) if (part.kind === 'check') this.keep(part, this.check(part));
    for (const [field, copy] of copies) {
      adaptComputed(field, copy, context, this.isUsable);
      if (!field.computed || !field.required || context.abilities.hasRequiredComputed) continue;
      copy.required = false;
      this.constraints.push({
        kind: 'check',
        expression: `${quoteName(field.sqlName)} IS NOT NULL`,
        fields: [field.name],
      });
    }
  }

  private readonly isUsable = (field: Field): boolean =>
    this.context.abilities.canUse(this.copies.get(field) ?? field, this.table);

  private keep(original: Constraint, adapted: Constraint | undefined): void {
    if (!adapted) return;
    this.constraints.push(adapted);
    this.originals.set(adapted, original);
  }

  private check(constraint: CheckConstraint): CheckConstraint | undefined {
    const { context } = this;
    const { table } = context;
    const { kind, name, fields, notValid } = constraint;
    const subject = { table, constraint };
    if (notValid && table.records.length > 0)
      return context.warn(
        subject,
        'would hold the records to this check too, so it is left out',
        'Remove "not valid".',
      );
    const result = context.expressions.condition(constraint.expression, true);
    const unusable =
      result instanceof Untranslatable ? undefined : result.fields.find((field) => !this.isUsable(field));
    if (unusable)
      return context.warn(
        subject,
        `cannot check ${show(unusable.name)}, which it generates or changes by itself, so this check is left out`,
        'Check it in the application.',
      );
    const [translation] = context.accept(subject, 'check', [result]) ?? [];
    return translation && { kind, ...context.name(subject, kind, name), expression: translation.sql, fields };
  }
}

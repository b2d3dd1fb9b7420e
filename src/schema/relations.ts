import { fieldsNamed } from './inspect';
import type { Action, Field, Table } from './model';

/** A field's reference or a `foreignKey@`, as diagrams show it. */
export interface Relation {
  /** A `foreignKey@` leads to a parent if deleting that cascades. */
  readonly kind: 'parent' | 'lookup';
  readonly table: string;
  readonly fields: readonly string[];
  readonly target: string;
  readonly targetFields: readonly string[];
  readonly onUpdate: Action | 'set default';
  readonly onDelete: Action | 'set default';
  readonly isRequired: boolean;
  /** Whether at most one record can refer to each target. */
  readonly isOneToOne: boolean;
}

export function relationsOf(table: Table): Relation[] {
  const references = table.fields.flatMap(({ name, reference }) =>
    reference ? { ...reference, fields: [name], targetFields: [reference.field] } : [],
  );
  const foreignKeys = (table.constraints ?? []).flatMap((key) =>
    key.kind === 'foreign key' ? ({ ...key, kind: key.onDelete === 'cascade' ? 'parent' : 'lookup' } as const) : [],
  );
  return [...references, ...foreignKeys].map(({ kind, fields, table: target, targetFields, onUpdate, onDelete }) => {
    const members = fieldsNamed(table, fields);
    const isCovered = (unique: readonly string[]): boolean =>
      unique.length > 0 && unique.every((name) => fields.includes(name));
    return {
      kind,
      table: table.name,
      fields,
      target,
      targetFields,
      onUpdate,
      onDelete,
      isRequired: members.every(({ required }) => required),
      isOneToOne: members.some(({ unique }) => unique) || [table.key, ...table.uniques].some(isCovered),
    };
  });
}

export function keyLabels({ key, constraints = [] }: Table, { name, reference, unique }: Field): string[] {
  const refers = reference || constraints.some((each) => each.kind === 'foreign key' && each.fields.includes(name));
  return [...(key.includes(name) ? ['PK'] : []), ...(refers ? ['FK'] : []), ...(unique ? ['UK'] : [])];
}

/** `Id`, or `(OrgId, Id)`. */
export function describeFields(fields: readonly string[]): string {
  return fields.length === 1 ? fields.join() : `(${fields.join(', ')})`;
}

export function describeRelation({ table, fields, target, targetFields }: Relation): string {
  return `${table}.${describeFields(fields)} → ${target}.${describeFields(targetFields)}`;
}

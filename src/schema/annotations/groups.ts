import type { FieldNode } from '../../syntax/declarations';
import type { Annotated, AnnotationSymbol, FieldSymbol, Scope, TableSymbol } from '../symbols';

type ByField = Map<FieldNode, Annotated>;

/** An annotation of a group's field holds wherever the group is used, unless that table or group has one of the same name. */
export class GroupAnnotations {
  private readonly own = new Map<TableSymbol, ByField>();
  private readonly all = new Map<TableSymbol, ByField>();

  constructor(private readonly scope: Scope) {}

  /** The group's own field, or one of a group that it uses. */
  fieldOf(group: TableSymbol, name: string): FieldSymbol | undefined {
    const groups = new Set([group]);
    for (const next of groups) {
      const field = next.fieldsByName.get(name);
      if (field) return field;
      for (const used of this.usedBy(next)) groups.add(used);
    }
    return undefined;
  }

  holderOf(group: TableSymbol, { node }: FieldSymbol): Annotated {
    const byField = this.own.get(group) ?? new Map<FieldNode, Annotated>();
    const holder = byField.get(node) ?? { annotations: undefined };
    this.own.set(group, byField.set(node, holder));
    return holder;
  }

  passOn(tables: readonly TableSymbol[]): void {
    if (this.own.size === 0) return;
    for (const field of tables.flatMap(({ fields }) => fields)) {
      const group = field.use?.name && this.scope.groups.get(field.use.name.text);
      const inherited = group && this.allOf(group).get(field.node)?.annotations;
      if (inherited)
        field.annotations = merge(
          inherited.map((annotation) => ({ ...annotation, subject: field })),
          field,
        );
    }
  }

  /** Only a group without a loop gives fields to a table, so this ends. */
  private allOf(group: TableSymbol): ByField {
    let byField = this.all.get(group);
    if (byField) return byField;
    byField = new Map(this.usedBy(group).flatMap((used) => [...this.allOf(used)]));
    for (const [node, holder] of this.own.get(group) ?? [])
      byField.set(node, { annotations: merge(byField.get(node)?.annotations ?? [], holder) });
    this.all.set(group, byField);
    return byField;
  }

  private usedBy({ declaration }: TableSymbol): TableSymbol[] {
    return declaration.members.flatMap(
      ({ kind, name }) => (kind === 'use' && name ? this.scope.groups.get(name.text) : undefined) ?? [],
    );
  }
}

function merge(inherited: readonly AnnotationSymbol[], { annotations = [] }: Annotated): AnnotationSymbol[] {
  const own = new Set(annotations.map(({ model }) => model.name));
  return [...inherited.filter(({ model }) => !own.has(model.name)), ...annotations];
}

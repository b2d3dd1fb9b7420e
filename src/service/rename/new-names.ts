import { LONGEST_NAME, sqlNameOf } from '../../schema/sql-names';
import { knownAnnotation, type FieldSymbol, type Scope, type TypeSymbol } from '../../schema/symbols';
import type { Span } from '../../syntax/problem';
import { declaringSpan, nameOf, type Entity } from '../symbols';

/** What each entity of a schema is called after a rename. */
export class NewNames {
  constructor(
    readonly scope: Scope,
    /** The `declaringSpan` of the entity, which is the same object in each schema that has its file. */
    private readonly renamed: Span,
    private readonly name: string,
  ) {}

  isRenamed(entity: Entity): boolean {
    return declaringSpan(entity) === this.renamed;
  }

  of(entity: Entity): string {
    return entity.kind === 'field' ? this.ofField(entity) : this.own(entity);
  }

  /** Its new name in SQL, if that changes. */
  inSql(symbol: FieldSymbol | TypeSymbol): string | undefined {
    const name = this.of(symbol);
    if (name === nameOf(symbol) || knownAnnotation(symbol, 'sqlName')) return undefined;
    const sqlName = sqlNameOf(this.scope, name);
    return symbol.model && sqlName !== symbol.model.sqlName ? sqlName : undefined;
  }

  private own(entity: Entity): string {
    return this.isRenamed(entity) ? this.name : nameOf(entity);
  }

  /** `{Group.Id` is called GroupId: the name of the table, then that of the field, which may be derived in its turn. */
  private ofField(start: FieldSymbol): string {
    let prefix = '';
    let field = start;
    for (let steps = 0; steps < LONGEST_NAME; steps++) {
      const { reference } = field.node;
      const type = reference?.target && this.scope.types.get(reference.target.text);
      if (this.isRenamed(field) || field.node.name || !type) return prefix + this.own(field);
      prefix += this.own(type);
      if (!field.target) return prefix + (reference.field?.text ?? '');
      field = field.target;
    }
    return nameOf(start);
  }
}

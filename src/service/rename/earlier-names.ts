import type { Workspace } from '../workspace';
import type { OpenSchema } from '../open-schema';
import { declaringSpan, nameOf, type Entity } from '../symbols';
import { declarerOf } from './hint-lines';

/** The names that renames have replaced while the editor is open, for which a quick fix offers `was@`. */
class EarlierNames {
  /** By path, the oldest first. An old path stays, since the editor may undo a rename or never apply it. */
  private readonly byPath = new Map<string, readonly string[]>();

  get isEmpty(): boolean {
    return this.byPath.size === 0;
  }

  of(schema: OpenSchema, entity: Entity): readonly string[] {
    return this.byPath.get(pathOf(schema, entity, nameOf(entity))) ?? [];
  }

  /** Gives the entity under its new name these earlier ones. Its members keep their earlier names. */
  move(schema: OpenSchema, entity: Entity, name: string, earlier: readonly string[]): void {
    const [from, to] = [pathOf(schema, entity, nameOf(entity)), pathOf(schema, entity, name)];
    for (const [path, names] of [...this.byPath])
      if (path.startsWith(from)) this.byPath.set(to + path.slice(from.length), names);
    this.byPath.set(to, earlier);
  }
}

function pathOf(schema: OpenSchema, entity: Entity, name: string): string {
  const owner =
    entity.kind === 'field' ? declarerOf(schema.scope, entity) : entity.kind === 'value' ? entity.owner : undefined;
  const { uri } = schema.fileAt(declaringSpan(entity).start);
  return [uri, (owner ?? entity).kind, ...(owner ? [nameOf(owner)] : []), name, ''].join('\0');
}

const byWorkspace = new WeakMap<Workspace, EarlierNames>();

export function earlierNamesIn(workspace: Workspace): EarlierNames {
  const names = byWorkspace.get(workspace) ?? new EarlierNames();
  byWorkspace.set(workspace, names);
  return names;
}

import type { FieldNode, GroupUse, Member } from '../../syntax/declarations';
import { LIMITS } from '../../syntax/limits';
import { count, error, show, type Span } from '../../syntax/problem';
import { misspeltName } from '../lookup';
import type { Scope, TableSymbol } from '../symbols';

export const MOST_FIELDS = 1600;

interface Expansion {
  readonly nodes: readonly FieldNode[];
  readonly depth: number;
}

export function reportTooMany(scope: Scope, span: Span): void {
  scope.problems.push(
    error(
      'too-many-fields',
      span,
      `This has more than ${count(MOST_FIELDS, 'field')}, the most that Postgres allows in a table.`,
      { hint: 'Split it into several tables.' },
    ),
  );
}

/** Expands each group once. A group that cannot be expanded is reported once, and its users stay silent. */
export class Expander {
  private readonly done = new Map<TableSymbol, Expansion | undefined>();
  private readonly open = new Set<TableSymbol>();
  private total = 0;

  constructor(private readonly scope: Scope) {}

  use({ name }: GroupUse): Expansion | undefined {
    if (!name) return undefined;
    const { scope } = this;
    const group = scope.groups.get(name.text);
    if (!group) {
      if (scope.brokenNames.has(name.text)) return undefined;
      const details = {
        hint: 'Declare it on a line of its own, with = after its name.',
        misspelt: misspeltName(name, () => scope.groups.keys()),
      };
      scope.problems.push(error('unknown-group', name, `There is no field group named ${show(name.text)}.`, details));
    } else if (this.open.has(group)) {
      scope.problems.push(
        error('group-loop', name, `The group ${show(name.text)} ends up using itself.`, {
          hint: 'Remove one of the uses in the loop.',
        }),
      );
    } else if (this.open.size > LIMITS.nesting) {
      this.reportTooDeep(name);
    } else {
      return this.charge(this.expand(group), name);
    }
    return undefined;
  }

  expand(group: TableSymbol): Expansion | undefined {
    if (!this.done.has(group)) {
      this.open.add(group);
      this.done.set(group, this.join(group.declaration.members, group.declaration.name));
      this.open.delete(group);
    }
    return this.done.get(group);
  }

  private join(members: readonly Member[], name: Span): Expansion | undefined {
    const parts = members.map((member) => (member.kind === 'field' ? { nodes: [member], depth: 0 } : this.use(member)));
    if (parts.length === 0 || !parts.every((part) => part !== undefined)) return undefined;
    const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0) + 1;
    if (depth > LIMITS.nesting) this.reportTooDeep(name);
    else if (parts.reduce((sum, part) => sum + part.nodes.length, 0) > MOST_FIELDS) reportTooMany(this.scope, name);
    else return { nodes: parts.flatMap((part) => part.nodes), depth };
    return undefined;
  }

  private charge(expansion: Expansion | undefined, use: Span): Expansion | undefined {
    if (this.total > LIMITS.fields) return undefined;
    this.total += expansion?.nodes.length ?? 0;
    if (this.total <= LIMITS.fields) return expansion;
    this.scope.problems.push(
      error('limit', use, `The groups in this file expand to more than ${count(LIMITS.fields, 'field')}.`, {
        hint: 'Use smaller groups.',
      }),
    );
    return undefined;
  }

  private reportTooDeep(span: Span): void {
    this.scope.problems.push(
      error('limit', span, `Groups nest more than ${LIMITS.nesting} deep here.`, {
        hint: 'List some of their fields directly.',
      }),
    );
  }
}

import type { Report } from '../../emit/target';
import type { Pairs } from '../../migrate/pairs';
import type { Subject } from '../../schema/locate';
import { show } from '../../syntax/problem';

/** A table, an enum, a field or a value of the file, with what the database has under its two names. */
export interface Claim<Item> {
  readonly item: Item;
  readonly name: string;
  /** What the database has under its current name. */
  readonly existing: Item | undefined;
  readonly hint?: { readonly was: string; readonly source: Item | undefined; readonly place: Subject } | undefined;
}

export interface HintContext<Item> {
  readonly noun: 'table' | 'enum' | 'field' | 'value';
  readonly report: Report;
  /** What tells one from another, apart from its name. */
  readonly shapeOf: (item: Item) => string;
}

/**
 * Pairs what `was@` renames. Hints stay in a file after they are applied, and a database does not remember them. So a
 * rename is due only if its new name is still free, or is freed by another rename that is due.
 */
export function followHints<Item>(
  pairs: Pairs<Item>,
  claims: readonly Claim<Item>[],
  context: HintContext<Item>,
): void {
  const { noun, report } = context;
  const hinted = claims.filter(({ hint, existing }) => hint && !(existing && hint.source === existing));
  if (hinted.length === 0) return;
  const holders = new Map(claims.flatMap((claim) => (claim.existing ? [[claim.existing, claim]] : [])));
  /** The claim that has the name which this one had. */
  const successorOf = ({ hint }: Claim<Item>): Claim<Item> | undefined => hint?.source && holders.get(hint.source);
  const refuse = ({ hint, item }: Claim<Item>, message: string, advice: string): void => {
    if (hint) report.error('ambiguous-rename', hint.place, message, advice);
    settled.add(item);
  };
  const settled = new Set<Item>();

  for (const start of hinted.filter(({ existing }) => !existing))
    for (
      let claim: Claim<Item> | undefined = start;
      claim?.hint && hinted.includes(claim);
      claim = successorOf(claim)
    ) {
      const { item, name, hint } = claim;
      if (hint.source && pairs.newOf(hint.source)) {
        refuse(
          claim,
          `Two ${noun}s cannot both have been ${show(hint.was)}.`,
          'Keep was@ on the one that gets the data.',
        );
        break;
      }
      settled.add(item);
      if (hint.source) pairs.offer(hint.source, item);
      else if (claim === start)
        report.warning(
          'unused-rename',
          hint.place,
          `The database has no ${noun} ${show(hint.was)} here, so ${show(name)} is treated as new.`,
          'Give the name that it has in the database.',
        );
      else
        refuse(
          claim,
          `The database has no ${show(hint.was)}, so its ${show(name)} may be renamed already, and another hint would rename it again.`,
          'Remove the hint that is done.',
        );
    }

  for (const claim of hinted) {
    const { item, name, hint } = claim;
    if (settled.has(item) || !hint?.source) continue;
    const cycle = [claim];
    for (let next = successorOf(claim); next && !cycle.includes(next); next = successorOf(next)) cycle.push(next);
    if (successorOf(cycle.at(-1) ?? claim) !== claim) {
      if (!successorOf(claim))
        refuse(
          claim,
          `The database has both ${show(hint.was)} and ${show(name)}, so it cannot tell whether this rename is done.`,
          `If it is, remove the hint. If not, drop ${show(name)} first, in a separate push.`,
        );
      continue;
    }
    const fits = (side: (member: Claim<Item>) => Item | undefined): boolean =>
      cycle.every((member) => context.shapeOf(side(member) ?? member.item) === context.shapeOf(member.item));
    const [isDue, isDone] = [fits((member) => member.hint?.source), fits((member) => member.existing)];
    if (isDue === isDone)
      refuse(
        claim,
        `${cycle.map((member) => show(member.name)).join(' and ')} swap their names, and the database cannot tell whether that is done.`,
        'If it is, remove the hints. If not, rename one to a temporary name first, in a separate push.',
      );
    else if (isDone)
      report.warning('unused-rename', hint.place, 'The database has this swap already.', 'Remove the hints.');
    for (const member of cycle) {
      settled.add(member.item);
      if (isDue && !isDone) pairs.offer(member.hint?.source, member.item);
    }
  }
}

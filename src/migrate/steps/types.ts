import { createEnum } from '../../catalog/ddl/objects';
import { createComposite, createDomain, domainCheck, typeClause } from '../../catalog/ddl/types';
import type { Attribute, Check, CompositeType, Domain } from '../../catalog/model';
import { quoteType } from '../../catalog/postgres/types';
import type { Address } from '../../sql/definitions';
import { quoteName, quoteText } from '../../sql/quote';
import { usesOf } from '../changes/expressions';
import type { CompositeChange, DomainChange, EnumChange } from '../changes/model';
import { membersOf, relationKey, usesOfType } from '../changes/types';
import type { UserType } from '../convert/column-type';
import { lossesOfAttributes, lossesOfValues } from '../review/losses';
import { riskOfDomainRule } from '../review/risks';
import type { Hazard } from '../step';
import type { Context } from './context';
import { renameInOrder } from './rename-order';
import { address, commenting, creating, partAddress, step, type Draft, type Task } from './task';

export function addressOfType(type: UserType): Address {
  return address('checks' in type ? 'DOMAIN' : 'TYPE', type);
}

function alter(type: UserType, action: string, hazards?: readonly Hazard[]): Draft {
  const object = addressOfType(type);
  return step('alter', object, `ALTER ${object.kind} ${quoteType(type)} ${action};`, [type], hazards);
}

function comment(old: UserType | undefined, type: UserType): Draft[] {
  const object = addressOfType(type);
  return commenting(object, old, type, `${object.kind} ${quoteType(type)}`);
}

/** Makes and completes the enums, domains and composite types, whose renames are done. */
export function typeTasks(context: Context, group: unknown): Task[] {
  const { enums, domains, composites } = context.changes;
  const task = (type: UserType, steps: readonly Draft[], needs: readonly string[] = []): Task => ({
    steps,
    group,
    needs: [...membersOf(type).flatMap(usesOfType), ...needs],
    gives: [relationKey(type), `named ${type.name}`],
  });
  const ofDomain = (domain: Domain, change?: DomainChange): Task[] => {
    // A function that takes the domain can be called by it only once both are there.
    const mustWait = (sql: string | undefined): boolean => context.leadsTo(usesOf(sql), relationKey(domain));
    const checks = change?.checks.added ?? domain.checks;
    const late = checks.filter((check) => (!change && check.notValid === true) || mustWait(check.expression));
    const early = checks.filter((check) => !late.includes(check));
    const defaultWaits = mustWait(domain.default);
    const first = { ...domain, checks: early, default: defaultWaits ? change?.old.default : domain.default };
    const steps = change
      ? alterDomain({ ...change, changesDefault: change.changesDefault && !defaultWaits }, early, context)
      : creating(addressOfType(domain), createDomain(first), domain);
    const rest = [
      ...(defaultWaits && change?.changesDefault !== false ? [alter(domain, `SET DEFAULT ${domain.default}`)] : []),
      ...late.map((check) => addCheck(domain, check, change, context)),
      ...comment(change?.old, domain),
      ...domain.checks.flatMap((check) => {
        const old = change?.checks.kept.find((pair) => pair.new === check)?.old;
        return commenting(partAddress('DOMAIN CONSTRAINT', check.name, domain), old, check);
      }),
    ];
    const usesIn = (list: readonly Check[]): string[] => list.flatMap(({ expression }) => usesOf(expression));
    return [
      task(domain, steps, [...usesIn(early), ...(defaultWaits ? [] : usesOf(domain.default))]),
      { steps: rest, group, needs: [relationKey(domain), ...usesIn(late), ...usesOf(domain.default)] },
    ];
  };
  return [
    ...enums.kept.map((change) => task(change.new, alterEnum(change, context))),
    ...enums.added.map((type) => task(type, creating(addressOfType(type), createEnum(type), type))),
    ...domains.kept.flatMap((change) => ofDomain(change.new, change.rebuilt ? undefined : change)),
    ...domains.added.flatMap((domain) => ofDomain(domain)),
    ...composites.kept.map((change) =>
      task(change.new, change.rebuilt ? makeComposite(change.new) : alterComposite(change, context)),
    ),
    ...composites.added.map((type) => task(type, makeComposite(type))),
  ];
}

function alterEnum(change: EnumChange, { changes }: Context): Draft[] {
  const type = change.new;
  if (change.rebuilt) return creating(addressOfType(type), createEnum(type), type, lossesOfValues(change, changes));
  const steps: Draft[] = [];
  let place = '';
  for (const value of type.values.toReversed()) {
    if (change.added.has(value)) steps.push(alter(type, `ADD VALUE ${quoteText(value)}${place}`));
    else place = ` BEFORE ${quoteText(value)}`;
  }
  return [...steps.reverse(), ...comment(change.old, type)];
}

function addCheck(domain: Domain, check: Check, change: DomainChange | undefined, { changes }: Context): Draft {
  const hazards = change && !check.notValid ? [riskOfDomainRule(domain, check, changes)] : [];
  return alter(domain, `ADD ${domainCheck(check)}${check.notValid ? ' NOT VALID' : ''}`, hazards);
}

/** Its old checks are dropped already. */
function alterDomain(change: DomainChange, added: readonly Check[], context: Context): Draft[] {
  const { old, new: domain, checks } = change;
  const statement = (from: string, to: string): Draft =>
    alter(domain, `RENAME CONSTRAINT ${quoteName(from)} TO ${quoteName(to)}`);
  const nameOf = (pair: (typeof checks.kept)[number]): string => context.finalName(pair, domain.schema);
  const renames = checks.kept.map((pair) => ({ from: pair.old.name, to: nameOf(pair), statement }));
  const steps = renameInOrder(renames, () => context.spare);
  if (change.changesDefault)
    steps.push(alter(domain, domain.default === undefined ? 'DROP DEFAULT' : `SET DEFAULT ${domain.default}`));
  if (old.notNull && !domain.notNull) steps.push(alter(domain, 'DROP NOT NULL'));
  if (!old.notNull && domain.notNull)
    steps.push(alter(domain, 'SET NOT NULL', [riskOfDomainRule(domain, undefined, context.changes)]));
  for (const pair of checks.kept.filter((each) => each.old.notValid && !each.new.notValid))
    steps.push(
      alter(domain, `VALIDATE CONSTRAINT ${quoteName(nameOf(pair))}`, [
        riskOfDomainRule(domain, pair.new, context.changes),
      ]),
    );
  return [...steps, ...added.map((check) => addCheck(domain, check, change, context))];
}

function commentAttributes(type: CompositeType, oldOf?: (attribute: Attribute) => Attribute | undefined): Draft[] {
  return type.attributes.flatMap((attribute) =>
    commenting(partAddress('COLUMN', attribute.name, type), oldOf?.(attribute), attribute),
  );
}

function makeComposite(type: CompositeType): Draft[] {
  return [
    ...creating(addressOfType(type), createComposite(type), type),
    ...comment(undefined, type),
    ...commentAttributes(type),
  ];
}

function alterComposite(change: CompositeChange, { changes }: Context): Draft[] {
  const { new: type, attributes } = change;
  const actions = [
    ...attributes.dropped.map(({ name }) => `DROP ATTRIBUTE ${quoteName(name)}`),
    ...attributes.added.map((attribute) => `ADD ATTRIBUTE ${quoteName(attribute.name)} ${typeClause(attribute)}`),
  ];
  return [
    ...(actions.length > 0 ? [alter(type, actions.join(', '), lossesOfAttributes(change, changes))] : []),
    ...comment(change.old, type),
    ...commentAttributes(type, (attribute) => attributes.kept.find((pair) => pair.new === attribute)?.old),
  ];
}

import type { SqlObject } from '../../catalog/model';
import { spellAddress } from '../../sql/definitions';
import { nameOf, namesIn, tokensOf } from '../../sql/lexer';
import { needKey } from '../../sql/needs';
import { show } from '../../syntax/problem';
import { keyOfObject } from '../changes/objects';
import { relationKey } from '../changes/types';
import { byName } from '../pairs';
import { refusal } from '../review/refusals';
import type { Context } from './context';
import { step, type Draft } from './task';

// Statements that make no object: grants above all. One that is removed is undone, and one that stays runs again
// if what it is about is recreated.

/** `[ALTER DEFAULT PRIVILEGES …] GRANT what ON target TO roles`, or the same with `REVOKE`. */
interface Privileges {
  readonly opening: string;
  readonly isGrant: boolean;
  readonly what: string;
  readonly target: string;
  readonly roles: string;
}

function readPrivileges(sql: string): Privileges | undefined {
  const words = tokensOf(sql).filter(({ kind }) => kind === 'word');
  const find = (pattern: RegExp, from = 0): (typeof words)[number] | undefined =>
    words.find((token) => token.start >= from && pattern.test(nameOf(sql, token) ?? ''));
  const verb = /^(grant|revoke|alter default) /.test(namesIn(sql).join(' ')) ? find(/^(grant|revoke)$/) : undefined;
  const on = verb && find(/^on$/, verb.end);
  const to = on && find(/^(to|from)$/, on.end);
  if (!verb || !on || !to) return undefined;
  return {
    opening: sql.slice(0, verb.start),
    isGrant: nameOf(sql, verb) === 'grant',
    what: sql.slice(verb.end, on.start),
    target: sql.slice(on.end, to.start),
    roles: sql.slice(to.end, find(/^(with|granted|cascade|restrict)$/, to.end)?.start).trimEnd(),
  };
}

/** No statements if there is nothing to undo, and nothing if there is no way to. */
function undo({ sql, address }: SqlObject): string[] | undefined {
  const privileges = readPrivileges(sql);
  if (privileges) {
    const { opening, isGrant, what, target, roles } = privileges;
    if (isGrant) return [`${opening}REVOKE${what}ON${target}FROM${roles}`];
    // By default Postgres gives others only the use of routines, types and languages, and of the namespace public.
    const [kind = '', second = ''] = namesIn(target);
    if (!namesIn(roles).includes('public') || namesIn(what)[0] === 'grant') return [];
    if (kind === 'schema' && namesIn(target).includes('public') && /all|usage/i.test(what))
      return ['GRANT USAGE ON SCHEMA public TO PUBLIC'];
    const isOpen = /^(function|procedure|routine|type|domain|language)s?$/.test(kind === 'all' ? second : kind);
    return isOpen && !/\bschema\b/i.test(opening) ? [`${opening}GRANT${what}ON${target}TO PUBLIC`] : [];
  }
  const tokens = tokensOf(sql);
  const names = namesIn(sql).join(' ');
  const upTo = (word: string): string =>
    sql.slice(0, tokens.findLast((token) => token.kind === 'word' && nameOf(sql, token) === word)?.start);
  if (/^(comment|security label) /.test(names)) return [`${upTo('is')}IS NULL`];
  if (address && /^alter .* owner to \S+$/.test(names)) return [`ALTER ${spellAddress(address)} OWNER TO CURRENT_USER`];
  if (names.startsWith('create user mapping '))
    return [
      (names.includes(' options ') ? upTo('options').trimEnd() : sql)
        .replace(/create/i, 'DROP')
        .replace(/if\s+not\s+exists/i, ''),
    ];
  return undefined;
}

/** At the start, under the old names. */
export function undoStatements(context: Context): Draft[] {
  const { objects, tables } = context.changes;
  const dropped = new Set([...objects.dropped.flatMap(keyOfObject), ...tables.dropped.map(relationKey)]);
  return objects.statements.dropped.toReversed().flatMap((statement) => {
    const statements = undo(statement);
    const [subject] = statement.completes ? [statement.completes] : statement.needs;
    if (!statements && !(subject && dropped.has(needKey(subject)))) {
      const what = statement.address ? spellAddress(statement.address) : show(statement.sql);
      const message = `This statement about ${what} is removed or changed, and a migration cannot undo it.`;
      context.refusals.push(
        refusal('old', statement, message, 'Undo it by hand, and remove it from the old schema too.'),
      );
    }
    return (statements ?? []).map((sql) => step('alter', statement.address, `${sql};`, [statement]));
  });
}

/** At the end, in the order in which they stand, since a later grant or revoke overrides an earlier one. */
export function runStatements(context: Context): Draft[] {
  const { catalogs, objects, tables, sequences, namespaces, enums, domains, composites } = context.changes;
  const { added, dropped, kept } = objects.statements;
  if (added.length + kept.length === 0) return [];
  const made = new Set(
    [
      ...objects.added.flatMap(({ address }) => address ?? []),
      ...[tables, sequences, namespaces, enums, domains, composites].flatMap(
        (kind): readonly { name: string }[] => kind.added,
      ),
      ...[enums, domains, composites].flatMap((kind) =>
        kind.kept.flatMap((change) => (change.rebuilt ? change.new : [])),
      ),
      ...tables.kept.flatMap((change): { name: string }[] =>
        change.isReplaced ? [change.new] : [...change.columns.added, ...change.parts.added],
      ),
    ].map(byName),
  );
  const targets = [...added, ...dropped].flatMap(({ sql }) => readPrivileges(sql)?.target ?? []).map(namesIn);
  const regranted = new Set(targets.flat().filter((name) => !/^(table|public)$/.test(name)));
  const isDue = ({ sql, action, address, completes }: SqlObject): boolean => {
    const privileges = readPrivileges(sql);
    if (!privileges) {
      const subjects = action === 'finish' ? [address, address?.on] : [completes];
      return subjects.some((subject) => subject && made.has(subject.name));
    }
    const names = namesIn(privileges.what + privileges.target);
    const isForAll = namesIn(privileges.target)[0] === 'all';
    if (targets.some(([first]) => first === 'all') || (isForAll && made.size + targets.length > 0)) return true;
    return namesIn(privileges.target).some((name) => regranted.has(name)) || names.some((name) => made.has(name));
  };
  const due = new Set([...added, ...kept.map((pair) => pair.new).filter(isDue)]);
  return catalogs.new.objects
    .filter((each) => due.has(each))
    .map((each) => step('alter', each.address, `${each.sql};`, [each]));
}

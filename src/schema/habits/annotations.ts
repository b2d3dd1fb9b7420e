import type { AnnotationDeclaration } from '../../syntax/declarations';
import { show } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { knownAnnotationNamed } from '../annotations/known';
import type { Scope } from '../symbols';
import type { Habit } from './habit';

/** Names from other languages, in lower case without `_`, each with the annotation that does the same in CTS. */
const SYNONYMS = byName({
  description: 'comment',
  required: 'notnull',
  pattern: 'regex regexp',
  min: 'minimum',
  max: 'maximum',
  maxLength: 'maxitems',
  minLength: 'minitems',
  defaultSql: 'dbgenerated',
  was: 'renamedfrom oldname',
});

/** The same for what CTS writes in another way. `FIELD` stands for the field's name. */
const HINTS = byName({
  'A default follows the field in its table: FIELD=value. For an SQL expression, use defaultSql@.':
    'default defaultvalue',
  'A field is optional unless it has a !, as in FIELD!.': 'nullable null optional',
  'The first field of a table is its key. Join several with +: A + B.': 'primarykey primary pk id',
  'A first field that is an integer is generated automatically: Id%.': 'autoincrement increment serial',
  'Write a reference in its table: FIELD{Parent for a parent, or FIELD~Other for a lookup.':
    'references ref relation foreignkey fk',
  'Declare an enum on its own line, Kind? a, b, and write FIELD~Kind.': 'enum',
  'naming@ snake_case changes all SQL names. With ctsVersion@ 2, sqlName@ sets one.': 'map columnname tablename',
  'With ctsVersion@ 2, onUpdate@ now sets a time at every update.': 'updatedat',
  'A check belongs to the table: Table.check@ sql.': 'constraint checks',
  'Give each index a line of its own: Table.index@ A, B.': 'indexes indices',
});

function byName(names: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(names).flatMap(([value, list]) => list.split(' ').map((name) => [name, value])));
}

/** An annotation that has an effect in another language, and none here. One with a capital is the user's own. */
export function findAnnotationHabit(
  { text }: Scope,
  { target, field, name }: AnnotationDeclaration,
): Habit | undefined {
  const kind = field ? 'field' : 'table';
  if (!target || !/[a-z]/.test(text.charAt(name.start)) || knownAnnotationNamed(name.text)?.on.includes(kind))
    return undefined;
  const word = name.text.toLowerCase().replaceAll('_', '');
  const known = knownAnnotationNamed(SYNONYMS.get(word) ?? word);
  const meant = known?.on.includes(kind) ? known.name : undefined;
  const hint = meant
    ? `Did you mean ${show(meant)}?`
    : HINTS.get(word)?.replaceAll('FIELD', () => spellName(field?.text ?? 'Name'));
  if (!hint) return undefined;
  return {
    span: name,
    hint,
    fix: meant === undefined ? undefined : { title: `Change to ${show(meant)}`, span: name, text: meant },
    explains: ['unknown-annotation', 'misplaced-annotation'],
    warning: {
      code: 'unknown-annotation',
      message: `The annotation ${show(name.text)} has no effect.`,
      silence: {
        title: 'Keep it as your own annotation',
        span: name,
        text: name.text.charAt(0).toUpperCase() + name.text.slice(1),
      },
    },
  };
}

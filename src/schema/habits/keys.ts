import { show, type Fix } from '../../syntax/problem';
import { placeOf, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { isQuoted, quoting, type Habit } from './habit';

const isId = (name: string | undefined): boolean => name?.length === 2 && name.toLowerCase() === 'id';

/** An `Id` that is not first, and so is not the key. A compound key, or none, shows that the writer knows the rule. */
export function findKeyHabit({ text }: Scope, table: TableSymbol): Habit | undefined {
  const [key] = table.fields;
  if (key?.name === undefined || isId(key.name) || table.keyLength !== 1) return undefined;
  const id = table.fields.find(({ name }) => isId(name));
  const name = id?.node.name;
  if (!id || !name || table.firstBrokenField !== undefined || isQuoted(text, name)) return undefined;
  const written = id.use?.name ?? name;
  if (isQuoted(text, written)) return undefined;
  return {
    span: placeOf(id),
    hint: `The first field of a table is its key. Move ${show(written.text)} to the front.`,
    fix: movingToFront(text, key, id),
    warning: {
      code: 'id-not-key',
      message: `The key of ${show(table.model.name)} is ${show(key.name)}, not ${show(name.text)}.`,
      silence: quoting(written),
    },
  };
}

/** None where it would move a comment, or the values of records to other fields. */
function movingToFront(text: string, key: FieldSymbol, id: FieldSymbol): Fix | undefined {
  const before = id.owner.fields[id.index - 1];
  if (!before || id.use || id.owner.records.length > 0) return undefined;
  const [{ start }, { end }] = [key.use ?? key.node, before.use ?? before.node];
  if (text.slice(end, id.node.start).trim() !== ',') return undefined;
  return {
    title: 'Make it the key',
    span: { start, end: id.node.end },
    text: `${text.slice(id.node.start, id.node.end)}, ${text.slice(start, end)}`,
  };
}

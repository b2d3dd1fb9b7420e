import { isBroken } from '../../syntax/declarations';
import { firstIndex } from '../../syntax/lines';
import { error, show } from '../../syntax/problem';
import { settleChains } from '../chains';
import { readingPosition } from '../files/set';
import { isValue } from '../inspect';
import { misspeltName } from '../lookup';
import type { FieldSymbol, Link, RecordSymbol, Scope } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { checkValue, takesNumbers } from '../values/check';
import { meetsConstraints } from '../values/constraints';

export function registerCapture(scope: Scope, record: RecordSymbol): void {
  const { declaration } = record;
  const name = declaration.capture?.name?.text;
  if (name === undefined) {
    // An unclosed quote or bracket swallows the capture.
    if (isBroken(declaration))
      scope.brokenNames.add(scope.text.slice(declaration.start, declaration.end).split('|').at(-1)?.trim() ?? '');
    return;
  }
  append(scope.captures, name, record);
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The record that a name means on the line starting at `offset`: the nearest capture above, else the next at or below it. */
export function capturedAt(scope: Scope, name: string, offset: number): RecordSymbol | undefined {
  const records = scope.captures.get(name) ?? [];
  if (records.length < 2) return records[0];
  const position = readingPosition(scope, offset);
  const below = firstIndex(records, ({ declaration }) => readingPosition(scope, declaration.start) >= position);
  return records[Math.max(0, below - 1)];
}

/** Fills in each link with the captured record's value, which may be a link in its turn. */
export function resolveLinks(scope: Scope): void {
  const waiting: Link[] = [];
  for (const link of scope.links) {
    const source = findSource(scope, link);
    if (source && link.captured?.cells[source.index] === undefined) waiting.push(link);
    else if (source) fill(scope, link);
  }
  const waitingIn = new Map<RecordSymbol | undefined, Link[]>();
  for (const link of waiting) append(waitingIn, link.record, link);
  settleChains(
    waiting,
    (link) => waitingIn.get(link.captured)?.find(({ field }) => field === sourceOf(link)),
    (link) => fill(scope, link),
    ({ name }) => {
      scope.problems.push(
        error('link-loop', name, 'This link is part of a loop of links, so it has no value.', {
          hint: 'Write the value itself in one of the records.',
        }),
      );
    },
  );
}

/** The field of the captured record that the link stands for. */
function sourceOf({ field, captured }: Link): FieldSymbol | undefined {
  const table = captured?.table;
  if (field.target && field.target.owner === table) return field.target;
  const targets = targetsOf(field);
  if (targets.length > 0) return targets.find(({ owner }) => owner === table);
  const [key, ...more] = table?.key ?? [];
  const isInteger = key?.model && behaviourOf(key.model.type).kind === 'integer' && !key.model.array;
  return isInteger && more.length === 0 ? key : undefined;
}

/** What the field refers to, by itself and as a part of foreign keys. */
function targetsOf({ target, foreignParts = [] }: FieldSymbol): FieldSymbol[] {
  return target ? [target, ...foreignParts] : foreignParts;
}

function findSource(scope: Scope, link: Link): FieldSymbol | undefined {
  const { name, field } = link;
  link.captured = capturedAt(scope, name.text, link.record.declaration.start);
  if (!link.captured) {
    if (scope.brokenNames.has(name.text)) return undefined;
    const details = {
      hint: 'Capture a record by ending its line with | and a name.',
      misspelt: misspeltName(name, () => scope.captures.keys()),
    };
    return void scope.problems.push(
      error('unknown-capture', name, `No record is captured as ${show(name.text)}.`, details),
    );
  }
  const { table, declaration } = link.captured;
  if (!table?.fields[0]?.model) return undefined;
  const source = sourceOf(link);
  if (source) return source;
  const [target] = targetsOf(field);
  const [problem, hint] = target
    ? [
        `but ${show(field.name ?? '')} refers to ${show(target.owner.model.name)}`,
        'A name means its nearest capture above. Capture the right record under a name of its own.',
      ]
    : [`whose key is not one integer, as ${show(field.name ?? '')} needs`, 'Make the field a reference.'];
  const related = { span: declaration.capture ?? declaration, message: 'It is captured here.' };
  return void scope.problems.push(
    error('wrong-capture', name, `${show(name.text)} is a record of ${show(table.model.name)}, ${problem}.`, {
      hint,
      related,
    }),
  );
}

function fill(scope: Scope, link: Link): void {
  const { name, field, record } = link;
  const source = sourceOf(link);
  const value = source && link.captured?.cells[source.index];
  if (!source || value === undefined) return;
  if (!isValue(value)) {
    scope.problems.push(
      error('empty-link', name, `The record ${show(name.text)} gives no value for ${show(source.name ?? '')}.`, {
        hint: 'Give it one, so that this record can refer to it.',
      }),
    );
  } else if (source === field.target || (field.foreignParts && !takesNumbers(field))) {
    if (meetsConstraints(scope, field, value, name)) record.cells[field.index] = value;
  } else {
    // The key may be wider than this field.
    record.cells[field.index] = checkValue(scope, field, { ...name, kind: 'bare', text: String(value) });
  }
}

/** Whether `[name]` in this field stands for a captured record. */
export function takesLinks({ model, target, foreignParts }: FieldSymbol): boolean {
  return (
    model !== undefined &&
    !model.array &&
    ((target ?? foreignParts) !== undefined || behaviourOf(model.type).kind === 'integer')
  );
}

import type { RecordDeclaration, ValueNode } from '../../syntax/declarations';
import { count, error, show, warning, type Span } from '../../syntax/problem';
import { listed } from '../lookup';
import {
  fieldAt,
  hasGeneratedKey,
  knownAnnotation,
  type FieldSymbol,
  type RecordSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { quotingFix, takesNumbers } from '../values/check';
import { InvalidValue } from '../values/invalid-value';
import { parseUuid } from '../values/simple';
import { spacesCommas, splitNumberError, splitsNumber } from '../values/split-number';
import { isVersion2 } from '../version';
import { isPlainText, keyHint, warnOfMistyping } from './mistyping';

/** A record's values, at most one for each field that it fills. Gives undefined if they cannot be matched to the fields. */
export function fitValues(
  scope: Scope,
  table: TableSymbol,
  record: RecordDeclaration,
): readonly ValueNode[] | undefined {
  const { values } = record;
  const split = findSplitNumber(scope, table, values);
  if (split) return void scope.problems.push(splitNumberError(scope.text, split));
  if (table.firstBrokenField !== undefined) return values;
  const room = table.recordFields.length;
  const given = values.findLastIndex(({ kind }) => kind !== 'empty') + 1;
  const fitted = given > room ? fitExtraValues(scope, table, values.slice(0, given), room) : values;
  if (fitted) warnOfMistyping(scope, table, record, given, room);
  return fitted;
}

function findSplitNumber(scope: Scope, table: TableSymbol, values: readonly ValueNode[]): ValueNode | undefined {
  const split = values.find((value, position) => {
    const field = splitsNumber(scope.text, value) ? fieldAt(table, position) : undefined;
    return field && !field.node.array && takesNumbers(field);
  });
  return split && (values.length === 2 || spacesCommas(scope.text, values)) ? split : undefined;
}

function fitExtraValues(
  scope: Scope,
  table: TableSymbol,
  values: readonly ValueNode[],
  room: number,
): ValueNode[] | undefined {
  const [first] = values;
  const last = table.recordFields.at(-1) ?? table.fields.at(-1);
  const end = values.at(-1)?.end ?? 0;
  if (first && values.length === room + 1 && !knownAnnotation(table, 'columns') && looksLikeKey(table, first)) {
    scope.problems.push(
      error('key-as-value', first, `There is one value too many, and ${show(first.text)} looks like the key.`, {
        hint: keyHint(first.text),
      }),
    );
    return undefined;
  }
  const rest = values[room - 1];
  if (rest && isPlainText(last) && !isVersion2(scope)) {
    const text = scope.text.slice(rest.start, end).trimStart();
    const joined: ValueNode = { kind: 'bare', start: end - text.length, end, text };
    scope.problems.push(
      warning(
        'joined-values',
        joined,
        `There are more values than fields, so ${show(last?.name ?? '')} takes all of these, commas included.`,
        quotingFix(joined),
      ),
    );
    return [...values.slice(0, room - 1), joined];
  }
  const extra = values.slice(room).find(({ kind }) => kind !== 'empty');
  if (!last?.model || !extra) return undefined;
  const names = table.recordFields.map(({ name }) => name ?? '?');
  scope.problems.push(
    error(
      'too-many-values',
      { start: extra.start, end },
      `${show(table.model.name)} takes ${count(room, 'value')}, and this record has ${values.length}.`,
      {
        hint:
          room === 0
            ? 'The database fills all of its fields.'
            : `They fill ${listed(names)}. Quote a value that holds a comma.`,
      },
    ),
  );
  return undefined;
}

function looksLikeKey(table: TableSymbol, { kind, text }: ValueNode): boolean {
  if (kind !== 'bare' || !hasGeneratedKey(table)) return false;
  return (
    /^[-+]?\d+$/.test(text) ||
    (table.fields[0]?.model?.type.kind === 'uuid' && !(parseUuid(text) instanceof InvalidValue))
  );
}

/** What a record writes for a field, unless it leaves the value out. */
export function writtenValue({ declaration, fields }: RecordSymbol, field: FieldSymbol): ValueNode | undefined {
  const position = fields.indexOf(field);
  const value = position < 0 ? undefined : declaration.values[position];
  if (value && value.kind !== 'empty') return value;
  return field.model?.generated ? declaration.capture?.key : undefined;
}

/** Where a record gives a field's value; its table's name if it leaves the value out. */
export function placeOfValue(record: RecordSymbol, field: FieldSymbol): Span {
  return writtenValue(record, field) ?? record.declaration.name;
}

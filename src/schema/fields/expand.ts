import type { FieldNode, GroupUse } from '../../syntax/declarations';
import { error } from '../../syntax/problem';
import type { FieldSymbol, Scope, TableSymbol } from '../symbols';
import { isVersion2, needsVersion2 } from '../version';
import { MOST_FIELDS, reportTooMany, type Expander } from './groups';

export const MOST_INDEXED_FIELDS = 32;

/** Fills in a table's fields, with those of the groups that it uses, and finds its key. A group gets only its own. */
export function expandFields(scope: Scope, expander: Expander, table: TableSymbol): void {
  const { kind, members, name } = table.declaration;
  if (kind === 'group') {
    expander.expand(table);
    for (const member of members) if (member.kind === 'field') addField(table, member, undefined);
    return;
  }
  for (const member of members) {
    if (table.fields.length > MOST_FIELDS) break;
    if (member.kind === 'field') {
      addField(table, member, undefined);
      continue;
    }
    const used = expander.use(member);
    if (!used) table.firstBrokenField ??= table.fields.length;
    for (const node of used?.nodes ?? []) addField(table, node, member);
  }
  if (table.fields.length > MOST_FIELDS) reportTooMany(scope, name);
  if (table.fields.length > MOST_FIELDS || members.length === 0) table.firstBrokenField = 0;
  findKey(scope, table);
}

function addField(owner: TableSymbol, node: FieldNode, use: GroupUse | undefined): void {
  const index = owner.fields.length;
  if (node.broken) owner.firstBrokenField ??= index;
  const field: FieldSymbol = {
    kind: 'field',
    owner,
    index,
    node,
    use,
    name: undefined,
    model: undefined,
    target: undefined,
    enum: undefined,
    matcher: undefined,
    lostDefault: false,
    annotations: undefined,
  };
  owner.fields.push(field);
  if (node.reference) owner.references.push(field);
}

function findKey(scope: Scope, table: TableSymbol): void {
  const { fields } = table;
  const { noKey } = table.declaration;
  if (noKey && !isVersion2(scope)) scope.problems.push(needsVersion2(scope, noKey, 'A table without a key'));
  if (!noKey && table.firstBrokenField !== 0) table.keyLength = 1;
  while (table.keyLength > 0 && fields[table.keyLength]?.node.joined) table.keyLength++;
  if (table.keyLength > MOST_INDEXED_FIELDS) {
    scope.problems.push(
      error('too-many-fields', table.declaration.name, `A key can have at most ${MOST_INDEXED_FIELDS} fields.`, {
        hint: 'Use a generated key: Id%',
      }),
    );
  }
  const stray =
    (noKey ?? table.keyLength > 0) &&
    fields.find(({ index, node }) => index >= table.keyLength && node.joined && !node.broken);
  if (stray) {
    scope.problems.push(
      error(
        'misplaced-key',
        stray.use ?? stray.node,
        'Only the first fields of a table can be joined with +, as its key.',
        {
          hint: noKey
            ? 'Separate them with commas, and list the key in primaryKey@.'
            : 'Separate the others with commas. If this line is a record, remove the comma that ends the line above.',
        },
      ),
    );
  }
}

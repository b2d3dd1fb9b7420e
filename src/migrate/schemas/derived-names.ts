import type { Enum, Field, Table } from '../../schema/model';
import type { Lookup } from './lookup';
import type { Both } from '../pairs';
import type { SchemaMatch } from './model';

/** `{Author` is named AuthorId and `~Genre` is named Genre, so a rename of what they point at renames them too. */
export function followDerivedNames(match: SchemaMatch): void {
  const derived = match.tables
    .among(match.schemas.new.tables)
    .flatMap((tables) => tables.new.fields.filter(hasDerivedName).map((field) => ({ tables, field })));
  // Such a name is longer than that of its target, so in this order each target is settled first.
  derived.sort((a, b) => a.field.name.length - b.field.name.length);
  for (const { tables, field } of derived) match.fields.offer(predecessor(match, tables, field), field);
}

export function hasDerivedName({ name, reference, type }: Field): boolean {
  return reference ? name === reference.table + reference.field : type.kind === 'enum' && name === type.name;
}

function predecessor(match: SchemaMatch, tables: Both<Table>, field: Field): Field | undefined {
  const { lookups } = match;
  const earlier = earlierSource(match, field);
  const old = earlier && lookups.old.fieldOf(tables.old, earlier.derivedName);
  if (!old || sourceOf(old, lookups.old) !== earlier.source) return undefined;
  // A field that keeps both its name and its source is the same field, even if another now has the derived name.
  const isKept =
    sourceOf(lookups.new.fieldOf(tables.new, old.name), lookups.new) === sourceOf(field, lookups.new) ||
    sourceOf(lookups.old.fieldOf(tables.old, field.name), lookups.old) === earlier.source;
  return isKept ? undefined : old;
}

/** The field or the enum that a field points at. */
function sourceOf(field: Field | undefined, lookup: Lookup): Field | Enum | undefined {
  return field && (lookup.targetOf(field)?.field ?? lookup.enumOf(field));
}

/** The same for a new field, but as the old schema has it, and with the name that it gave. */
function earlierSource(
  { lookups, enums, tables, fields }: SchemaMatch,
  field: Field,
): { source: Field | Enum; derivedName: string } | undefined {
  const target = lookups.new.targetOf(field);
  if (!target) {
    const source = enums.oldOf(lookups.new.enumOf(field));
    return source && { source, derivedName: source.name };
  }
  const table = tables.oldOf(target.table);
  const source = table && (fields.oldOf(target.field) ?? lookups.old.fieldOf(table, target.field.name));
  return source && { source, derivedName: table.name + source.name };
}

import { isCatalogType } from '../../schema/types/table';
import { TYPES_BY_CATALOG_NAME } from '../../catalog/postgres/types';
import { LONGEST_TEXT, looksLikeTypeName, MOST_DIGITS, TEXT } from '../../schema/fields/written-type';
import type { FieldType } from '../../schema/model';
import { show } from '../../syntax/problem';
import { baseOf, rulingDomainsOf, type SqlType } from '../database';
import { changed } from '../notes';
import { INTEGER_BITS, spellSqlType } from '../sql/type-names';
import { pathTo, type FieldDraft, type Translation } from './draft';

const SIMPLE: ReadonlyMap<string, FieldType> = new Map([['varchar', TEXT], ...TYPES_BY_CATALOG_NAME]);

/** Rails writes the precision that these have anyway. */
const hasFullPrecision = ({ name, modifiers }: SqlType): boolean =>
  /^time(stamp(tz)?)?$/.test(name) && modifiers[0] === '6';

/** The type by its name in the database, if the result can name it. */
export function nativeType({ enums }: Translation, type: SqlType): FieldType | undefined {
  const { declared } = type;
  const enumName = declared?.kind === 'enum' ? enums.get(declared)?.sqlName : undefined;
  if (declared && enumName === undefined) return undefined;
  const name = spellSqlType(enumName === undefined ? type : { ...type, name: `public.${enumName}` });
  return looksLikeTypeName(name) && name === name.toLowerCase() ? { kind: 'native', name } : undefined;
}

/** CTS's type for the items of a type without domains; undefined if it has none. */
export function itemType(translation: Translation, type: SqlType): FieldType | undefined {
  const { name, modifiers, declared } = type;
  const enumeration = declared?.kind === 'enum' ? translation.enums.get(declared) : undefined;
  if (enumeration) return { kind: 'enum', name: enumeration.name, sqlName: enumeration.sqlName };
  if (declared) return undefined;
  const bits = INTEGER_BITS.get(name);
  const [first = 0, second = 0] = modifiers.map(Number);
  if (bits) return { kind: 'integer', bits };
  if (name === 'text' && translation.prefersText) return TEXT;
  if (name === 'varchar' && first >= 1 && first <= LONGEST_TEXT) return { kind: 'text', length: first };
  if (name === 'numeric' && first >= 1 && first <= MOST_DIGITS && second >= 0 && second <= first)
    return { kind: 'decimal', precision: first, scale: second };
  const simple = modifiers.length === 0 || hasFullPrecision(type) ? SIMPLE.get(name) : undefined;
  return simple ?? nativeType(translation, { ...type, array: false });
}

/** Gives a field the type that is nearest to its column's. */
export function applyOwnType(translation: Translation, field: FieldDraft): void {
  const { notes } = translation;
  const { column, model } = field;
  const { span } = column;
  const type = baseOf(column.type);
  // Unlike text itself, an array of it has no operators in common with an array of VARCHAR.
  const item =
    type.name === 'text' && type.array && isChecked(field)
      ? nativeType(translation, { ...type, array: false })
      : itemType(translation, type);
  model.type = item ?? TEXT;
  model.array = type.array;
  if (!item) {
    field.isRetyped = true;
    const message = `${pathTo(field)} becomes text: CTS cannot name its type ${show(type.name)}.`;
    notes.add(changed(span, message), field.table.source);
  } else if (item === TEXT && type.name === 'text') {
    notes.addOnce(changed(span, 'The type text becomes VARCHAR, which holds the same values.'));
  } else if (hasFullPrecision(type)) {
    notes.addOnce(changed(span, `The type ${type.name}(6) becomes ${type.name}, which holds the same values.`));
  } else if (item.kind === 'native' && !isCatalogType(type.name)) {
    const message = `The type ${show(type.name)} must exist before the compiled script runs.`;
    notes.addOnce({ code: 'prerequisite', span, message });
  }
}

function isChecked({ column, table }: FieldDraft): boolean {
  return (
    rulingDomainsOf(column.type).some(({ checks }) => checks.length > 0) ||
    table.source.constraints.some(({ kind, columns }) => kind === 'check' && columns.includes(column))
  );
}

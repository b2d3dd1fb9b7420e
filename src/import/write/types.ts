import type { Column, Table } from '../../catalog/model';
import { builtInType } from '../../schema/fields/built-in-type';
import { NAMED_TYPES } from '../../schema/fields/written-type';
import { describeType } from '../../schema/inspect';
import type { FieldType } from '../../schema/model';
import { isBuiltIn, readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { extensionOf } from '../../schema/types/table';
import type { Shape } from '../../schema/types/traits';
import { isSameName, nameKey } from '../../sql/names';
import { quote } from '../../syntax/quoting';
import { typeName } from '../replay/text/types';
import { valueOf } from '../values';
import { FORM, type Draft } from './draft';

/** How a column's type is written, and what its values are then read as. */
export interface WrittenType extends Shape {
  /** What follows the field's name, without `[]`. */
  readonly text: string;
  /** Set if it is an enum with a line of its own. */
  readonly enumName?: string | undefined;
  /** Whether its values go to Postgres as the database has them. */
  readonly isVerbatim?: boolean;
}

const SUFFIXES: Readonly<Record<string, string>> = {
  text: '',
  integer: '%',
  currency: '$',
  timestamp: '#',
  time: '@',
  boolean: '?',
  binary: '*',
};

export function writtenType(draft: Draft, table: Table, column: Column): WrittenType {
  const { lookup, names } = draft;
  const whole = readSqlType(column.type);
  const name = spellSqlType({ ...whole, array: false });
  const shape = lookup.shapeOf(column.type);
  if (!holdsValues(draft, table, column, shape))
    return {
      text: `:${quote(spellSqlType(whole))}`,
      type: { kind: 'native', name: spellSqlType(whole) },
      array: false,
      isVerbatim: true,
    };
  const isShort = draft.formOf(column) === FORM.short;
  const enumeration = lookup.enumOf(column.type);
  const enumName = enumeration && names.types.get(enumeration);
  if (enumName !== undefined) return { ...shape, text: '', enumName };
  const own = isBuiltIn(whole) ? ownType(name) : undefined;
  if (own && own.kind !== 'native') {
    const suffix = SUFFIXES[describeType(own)];
    return {
      type: own,
      array: shape.array,
      text: suffix === '' && !isShort ? ':text' : (suffix ?? `:${describeType(own)}`),
    };
  }
  const isBare =
    isShort &&
    /^[a-z_][\w ]*(\([-\w,]+\))?$/.test(name) &&
    !NAMED_TYPES.has(name) &&
    (own !== undefined || isProvided(draft, name));
  return { ...shape, text: `:${isBare ? name : quote(name)}` };
}

/** What a built-in type is when it is written bare. */
function ownType(name: string): FieldType | undefined {
  // To CTS, json is jsonb.
  if (name === 'json') return undefined;
  const [, text = name, modifiers] = /^([^(]*)\((.*)\)$/.exec(name) ?? [];
  const type = builtInType({ kind: 'named', text, arguments: modifiers, start: 0, end: 0 }, '2');
  return type && 'kind' in type ? type : undefined;
}

function isProvided({ lookup }: Draft, type: string): boolean {
  const { extensions, composites, objects } = lookup.catalog;
  const name = typeName(type);
  return (
    lookup.domainsOf(type).length > 0 ||
    extensions.some((extension) => extension.name === extensionOf(name.name) && extension.schema === name.schema) ||
    composites.some((composite) => isSameName(composite, name)) ||
    objects.some(({ address }) => address?.kind === 'TYPE' && isSameName(address, name))
  );
}

/** Whether CTS has a value for each of the column's cells. */
function holdsValues({ data }: Draft, table: Table, { name }: Column, shape: Shape): boolean {
  const { rows = [], slots } = data.tables.get(nameKey(table)) ?? {};
  const slot = slots?.get(name) ?? -1;
  // Without a scale, Postgres stores the zeros at the end of a number, which CTS drops.
  const keepsZeros = shape.type.kind === 'native' && shape.type.name === 'numeric';
  return rows.every(({ cells }) => {
    const cell = cells[slot];
    return (
      typeof cell !== 'string' || (valueOf(cell, shape) !== undefined && !(keepsZeros && /\.\d*0(?!\d)/.test(cell)))
    );
  });
}

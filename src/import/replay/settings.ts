import type { DefElem, Node } from 'libpg-query';
import type { Setting } from '../../catalog/model';
import { ctsTypeOf, isBuiltIn, quoteIfNeeded, readSqlType } from '../../schema/types/sql-type';
import { allOf, optionText, pathOf } from '../../sql/nodes';
import { quoteText } from '../../sql/quote';
import type { ColumnState, Settings, TableState } from './state';

/** The first is retired. The second is a column's version, which newer servers keep by themselves and older ones refuse. */
const NO_CHOICE: readonly (string | undefined)[] = ['oids', 'pg_attver'];

/** With no `set`, the option goes back to its default. A changed one moves to the end, as in Postgres. */
export function setOrReset(settings: Settings, key: string, set: string | false, reset: string): void {
  settings.delete(key);
  if (set !== false) settings.set(key, { key, set, reset });
}

export function parameterName({ defnamespace, defname = '' }: DefElem): string {
  return [defnamespace ?? [], defname].flat().map(quoteIfNeeded).join('.');
}

/** `fillfactor = 70`. Postgres keeps the value as text, however it was quoted. */
export function parameterOf(option: DefElem): string {
  const value = option.arg ? (optionText(option) ?? pathOf(option.arg).join('.')) : 'true';
  const isBare = /^(-?(0|[1-9]\d*)(\.\d+)?|true|false|on|off)$/.test(value);
  return `${parameterName(option)} = ${isBare ? value : quoteText(value)}`;
}

export function parametersOf(options: readonly Node[] | undefined): string[] | undefined {
  return options && allOf('DefElem', options).map(parameterOf);
}

/** For `SET (…)` and `RESET (…)` of a table, a view or a column. */
export function parameterSettings(options: readonly Node[] | undefined): Setting[] {
  return allOf('DefElem', options)
    .filter(({ defname }) => !NO_CHOICE.includes(defname))
    .map((option) => ({
      key: `option ${parameterName(option)}`,
      set: `SET (${parameterOf(option)})`,
      reset: `RESET (${parameterName(option)})`,
    }));
}

export function setParameters(settings: Settings, options: readonly Node[] | undefined, isReset = false): void {
  for (const { key, set, reset } of parameterSettings(options)) setOrReset(settings, key, !isReset && set, reset);
}

export function setUnlogged({ settings }: TableState, isUnlogged: boolean): void {
  setOrReset(settings, 'unlogged', isUnlogged && 'SET UNLOGGED', 'SET LOGGED');
}

export function setTablespace({ settings }: TableState, name = ''): void {
  const isSet = name !== '' && name !== 'pg_default';
  setOrReset(settings, 'tablespace', isSet && `SET TABLESPACE ${quoteIfNeeded(name)}`, 'SET TABLESPACE pg_default');
}

export function setAccessMethod({ settings }: TableState, name = ''): void {
  const isSet = name !== '' && name !== 'heap';
  setOrReset(settings, 'access method', isSet && `SET ACCESS METHOD ${quoteIfNeeded(name)}`, 'SET ACCESS METHOD heap');
}

export function setRowType({ settings }: TableState, type: string | undefined): void {
  setOrReset(settings, 'of', type !== undefined && `OF ${type}`, 'NOT OF');
}

export function setStorage({ settings, type }: ColumnState, storage = 'default'): void {
  // Before Postgres 16 there is no SET STORAGE DEFAULT.
  const usual = usualStorage(type);
  const given = storage.toUpperCase();
  setOrReset(
    settings,
    'storage',
    given !== 'DEFAULT' && given !== usual && `SET STORAGE ${given}`,
    `SET STORAGE ${usual}`,
  );
}

function usualStorage(text: string): string {
  const type = readSqlType(text);
  if (type.array || !isBuiltIn(type)) return 'EXTENDED';
  if (/^(numeric|inet|cidr)$/.test(type.name)) return 'MAIN';
  const isLong =
    /^(text|json|binary)$/.test(ctsTypeOf(type)?.kind ?? '') ||
    /bit$|range$|^(xml|tsvector|jsonpath|path|polygon)$/.test(type.name);
  return isLong ? 'EXTENDED' : 'PLAIN';
}

export function setCompression({ settings }: ColumnState, method = 'default'): void {
  setOrReset(
    settings,
    'compression',
    method !== 'default' && `SET COMPRESSION ${quoteIfNeeded(method)}`,
    'SET COMPRESSION DEFAULT',
  );
}

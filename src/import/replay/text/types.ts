import type { TypeName } from 'libpg-query';
import { readSqlType, spellSqlType } from '../../../schema/types/sql-type';
import { PUBLIC, type QualifiedName } from '../../../sql/names';
import { as, literalText, strings } from '../../../sql/nodes';
import { quoteName, quoteText } from '../../../sql/quote';

/** The bits of an interval's first modifier. */
const INTERVAL_FIELDS = Object.entries({ year: 4, month: 2, day: 8, hour: 1024, minute: 2048, second: 4096 });
const WHOLE_INTERVAL = 0x7fff;

/** A type in its usual spelling. A serial gives its integer type. */
export function typeText({ names, typmods = [], arrayBounds }: TypeName = {}): string {
  const path = strings(names).slice(-2);
  const modifiers = typmods.map((node) => {
    const text = as('A_Const', node)?.sval?.sval;
    return text === undefined
      ? (literalText(node) ?? strings(as('ColumnRef', node)?.fields).join('.'))
      : quoteText(text);
  });
  const isInterval = path.join('.') === 'pg_catalog.interval';
  const name = isInterval
    ? intervalWords(modifiers.shift())
    : path.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');
  return spellSqlType(
    readSqlType(`${name}${modifiers.length > 0 ? `(${modifiers.join()})` : ''}${arrayBounds ? '[]' : ''}`),
  );
}

function intervalWords(modifier: string | undefined): string {
  const mask = Number(modifier ?? WHOLE_INTERVAL);
  const fields = INTERVAL_FIELDS.filter(([, bit]) => mask !== WHOLE_INTERVAL && mask & bit).map(([field]) => field);
  return ['interval', ...(fields.length > 1 ? [fields[0], 'to', fields.at(-1)] : fields)].join(' ');
}

/** The name of a type, or of its items, to look up among a database's own. */
export function typeName(type: string): QualifiedName {
  const { schema, name } = readSqlType(type);
  const isHidden = schema === undefined && readSqlType(`public.${quoteName(name)}`).schema !== undefined;
  return { schema: schema ?? (isHidden ? 'pg_catalog' : PUBLIC), name };
}

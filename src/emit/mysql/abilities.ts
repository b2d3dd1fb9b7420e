import type { Field } from '../../schema/model';
import { shapeOf } from '../../schema/types/traits';
import type { Abilities } from '../sql/adapt';
import { canHaveCheck } from './checkable';
import { numberedFieldOf } from './columns';
import { literal, matches, NEW_UUID } from './dialect';
import { isPossibleName, quoteText } from './quote';

const NATIVE_TYPES =
  /^((tiny|small|medium|long|big)?(int|text|blob)|integer|(var)?(char|binary)|decimal|numeric|float|double( precision)?|real|bit|datetime|year|geometry|point|linestring|polygon) ?(\([\d, ]+\))?( +unsigned| +zerofill)*$/i;
/** The names that it shares with Postgres, besides those. */
const SHARED_TYPES =
  /^(bool(ean)?|date|time(stamp)?|json|uuid|serial|int[248]|float[48]|dec|(n|national )?char(acter)?( varying)?) ?(\([\d, ]+\))?$/i;
/** Without modifiers, these fail or drop all decimals. */
const NEEDS_MODIFIERS = /^(varchar|.* varying|numeric|dec(imal)?)$/i;

/** What must be the same at both ends of a foreign key. */
function storageOf(field: Field): string {
  const { type } = shapeOf(field);
  return type.kind === 'text' ? type.kind : JSON.stringify(type);
}

export function mayHaveType(name: string): boolean {
  return (NATIVE_TYPES.test(name) || SHARED_TYPES.test(name)) && !NEEDS_MODIFIERS.test(name);
}

export const MYSQL: Abilities = {
  database: 'MySQL',
  nativeTypes: NATIVE_TYPES,
  // Its numbers, dates and times are all digits and signs, with the year first.
  mayRead: (text) => /^[\d\WTe]+$/.test(text) && !/^\s*\d\d?\D+\d\d?\D+\d{4}/.test(text),
  numbers: (field, table) => field === numberedFieldOf(table),
  hasPartialIndexes: false,
  hasExpressionIndexes: false,
  hasNamedKeys: false,
  hasDeferredReferences: false,
  hasReferencesToSameFields: false,
  hasSetDefault: false,
  // MariaDB has no NOT NULL there.
  hasRequiredComputed: false,
  canRefer: (field, target) => storageOf(field) === storageOf(target),
  canUse: canHaveCheck,
  spacesOf(name, kind, table) {
    // The index that numbers a field beside the key has that field's name.
    if (kind === 'table') return [`table ${table.name}\0${numberedFieldOf(table)?.sqlName.toLowerCase() ?? ''}`];
    if (!isPossibleName(name) || /^(primary|gen_clust_index|fts_doc_id_index)$/i.test(name)) return undefined;
    const owners = kind === 'check' || kind === 'foreign key' ? [`table ${table.name}`, kind] : [`table ${table.name}`];
    return owners.map((owner) => `${owner}\0${name.toLowerCase()}`);
  },
  words: {
    hasExactDecimals: true,
    changesOnlyAsciiCase: false,
    literal,
    newUuid: NEW_UUID,
    functions: { length: 'char_length', itemCount: 'json_length', greatest: 'greatest', least: 'least' },
    integerDivision: 'DIV',
    isSame: '<=>',
    concat: (parts) => `concat(${parts.join(', ')})`,
    exactText: (sql) => `CAST(${sql} AS BINARY)`,
    dividend: (sql) => `CAST(${sql} AS DECIMAL(65, 30))`,
    toText: (sql) => `concat(${sql})`,
    byteLength: (sql) => `octet_length(${sql})`,
    like: (sql, pattern) =>
      `${sql} LIKE ${quoteText(pattern.replace(/\\([^])/g, (all, next: string) => ('%_\\'.includes(next) ? all : next)))}`,
    matches,
  },
};

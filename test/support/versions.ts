// Picks the cases that a version of Postgres can run.
import { DDL_CASES } from '../import/ddl-cases';
import { FAMILIES } from './variants';

const SINCE_15 =
  /NULLS NOT DISTINCT|SET (NULL|DEFAULT) \(|UNLOGGED SEQUENCE|security_invoker|numeric\(3, ?5\)|PUBLICATION .* WHERE/i;

const runsOn = (version: number, sql: string) => version >= 15 || !SINCE_15.test(sql);

export const ddlCasesFor = (version: number) =>
  DDL_CASES.filter(({ since = 0, sql }) => since <= version && runsOn(version, sql));

/** On 14, a function cannot be replaced under a computed column: dropping it would drop the column. */
const FAMILY_SINCE_15 = 'a function under all that can use it';

export const familiesFor = (version: number) =>
  FAMILIES.filter(({ name, since = name === FAMILY_SINCE_15 ? 15 : 0 }) => since <= version).map((family) => ({
    ...family,
    variants: family.variants.filter((sql) => runsOn(version, sql)),
  }));

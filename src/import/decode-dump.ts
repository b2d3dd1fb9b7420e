import { decode, encodingNamed, type Decoded } from '../syntax/decode';
import { error, FILE_START } from '../syntax/problem';

const HEAD_BYTES = 4096;
const UNPACK_ARCHIVE = 'Turn it into SQL first: pg_restore -f - dump | cts import -';

const OTHER_FORMATS: readonly (readonly [signature: RegExp, what: string, hint: string])[] = [
  [/^PGDMP/, "an archive in pg_dump's custom format", UNPACK_ARCHIVE],
  [/^toc\.dat\0/, "an archive in pg_dump's tar format", UNPACK_ARCHIVE],
  [/^\p{Cc}\x8B/u, 'compressed with gzip', 'Unpack it first: gunzip -c dump.sql.gz | cts import -'],
  [/^SQLite format 3/, 'an SQLite database', 'Only scripts for Postgres can be imported.'],
  [/^-- (MySQL|MariaDB) dump/m, 'a dump of MySQL or MariaDB', 'Only scripts for Postgres can be imported.'],
];

/** Postgres's names that no decoder knows, or that mean something else to it. */
const LABELS: ReadonlyMap<string, string> = new Map([
  ['latin7', 'iso-8859-13'],
  ['latin8', 'iso-8859-14'],
  ['latin9', 'iso-8859-15'],
  ['win866', 'ibm866'],
  ['koi8r', 'koi8-r'],
  ['koi8u', 'koi8-u'],
]);

/** As for CTS, but a dump may name its own encoding. */
export function decodeDump(source: string | Uint8Array, encoding: string | undefined): Omit<Decoded, 'encoding'> {
  const head =
    typeof source === 'string' ? source.slice(0, HEAD_BYTES) : String.fromCharCode(...source.subarray(0, HEAD_BYTES));
  const [, what, hint] = OTHER_FORMATS.find(([signature]) => signature.test(head)) ?? [];
  if (what && hint) {
    const problem = error('not-sql', FILE_START, `The file is ${what}.`, { hint });
    return { text: '', hasByteOrderMark: false, problem };
  }
  const decoded = decode(source, encoding ?? declaredEncoding(head));
  const { problem } = decoded;
  if (problem?.code === 'limit')
    return { ...decoded, problem: { ...problem, hint: 'Dump only the schema: pg_dump --schema-only' } };
  return problem ? { ...decoded, problem: { ...problem, message: problem.message.replace('CTS', 'SQL') } } : decoded;
}

function declaredEncoding(head: string): string | undefined {
  const name = /^SET client_encoding (?:=|TO) '(\w+)'/im.exec(head)?.[1]?.toLowerCase();
  return name && encodingNamed(LABELS.get(name) ?? name.replace(/^win/, 'windows-').replaceAll('_', '-'));
}

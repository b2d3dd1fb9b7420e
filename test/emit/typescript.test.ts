import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { propertyName } from '../../src/emit/typescript/names';
import { EXAMPLES } from '../support/cli';
import { findingsOf, lines, outputOf } from '../support/compile';
import { HOSTILE_SCHEMAS } from '../support/hostile';
import { printSchema } from '../support/print-schema';
import { seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { typeErrors } from '../support/typescript';

const AWKWARD_NAMES = lines(
  ...[
    'string',
    'Location',
    'class',
    'Uint8Array',
    'Date',
    'Database',
    'Generated',
    'z',
    '2nd',
    '"a-b"',
    'undefined',
    'type',
  ].map((name) => `${name}? a, b`),
  'Arguments> Id%, ~string, ~Location, ~Date, ~Generated, ~2nd, Bytes*, At#, constructor',
  'DBRequest> Id%, "not-an identifier", 2fa',
);

test.each([
  ['Id', 'id'],
  ['ID', 'id'],
  ['URL', 'url'],
  ['URLs', 'urls'],
  ['HTMLBody', 'htmlBody'],
  ['AId', 'aId'],
  ['first_name', 'first_name'],
  ['Unit Price', 'unitPrice'],
  ['CustomerID', 'customerID'],
  ['Étage', 'étage'],
  ['顧客', '顧客'],
])('the field %s is the property %s', (name, property) => expect(propertyName(name)).toBe(property));

describe('the plain form', () => {
  test('declares global types', async () => {
    expect(
      await outputOf(lines('Size? s, m', 'Shirt> Id%, ~Size, Price$, New?, Photo*, Tags[], Sold#'), {
        to: 'typescript',
      }),
    ).toBe(
      lines(
        "type Size = 's' | 'm';",
        '',
        'interface IShirt {',
        '    id: number;',
        '    size: string;',
        '    price: number;',
        '    new: boolean;',
        '    photo: Uint8Array;',
        '    tags: string[];',
        '    sold: string;',
        '}',
      ),
    );
  });

  test('keeps clear of keywords, the default libraries and its own names', async () => {
    const types = await outputOf(`${AWKWARD_NAMES}IUser? a\nUser> Id%\nuser> Code`, { to: 'typescript' });
    expect(typeErrors({ 'types.ts': types, 'usage.ts': 'const user: IUser = { id: 1 };' })).toEqual([]);
  });
});

describe('the strict form', () => {
  test('knows enums, nulls and what an insert may leave out', async () => {
    const types = await outputOf(lines('Role? member, admin', 'User> Id%, ~Role!, Name, Seen%!=0, All~Role[]!=[]'), {
      to: 'typescript',
      strict: true,
    });
    const usage = lines(
      "import type { INewUser, IUser, Role } from './types';",
      "const role: Role = 'admin';",
      'export const user: IUser = { id: 1, role, name: null, seen: 0, all: [role] };',
      'export const fresh: INewUser = { role };',
      ...['user.role = "owner";', 'user.seen = null;', 'fresh.seen = null;', 'export const empty: INewUser = {};'].map(
        (line) => `// @ts-expect-error\n${line}`,
      ),
    );
    expect(typeErrors({ 'types.ts': types, 'usage.ts': usage })).toEqual([]);
  });

  test('refuses two tables that give one type name', async () => {
    expect(await findingsOf(lines('User> Id%', 'NewUser> Id%'), { to: 'typescript-strict' })).toEqual([
      '2 name-collision',
    ]);
  });
});

test('two fields that give one property are an error, reported with the other errors', async () => {
  expect(await findingsOf(lines('T> Id%, ID', 'U> Id%, {Nowhere'), { to: 'typescript' })).toEqual([
    '1 name-collision',
    '2 unknown-table',
  ]);
});

test.each(['typescript', 'typescript-strict', 'kysely', 'zod', 'kysely-zod'] as const)(
  '%s passes tsc --strict, whatever the names',
  async (to) => {
    const sources = [
      '',
      AWKWARD_NAMES,
      ...EXAMPLES.map((path) => readFileSync(path, 'utf8')),
      ...HOSTILE_SCHEMAS.map(({ source }) => source),
    ];
    const outputs = await Promise.all(sources.map((source) => outputOf(source, { to })));
    for (const seed of seeds(30)) {
      const { output, diagnostics } = await compile(printSchema(randomSchema(seed)), { to });
      if (output === undefined) expect(diagnostics.map(({ code }) => code)).toContain('name-collision');
      else outputs.push(output);
    }
    // Namespaces keep the plain form's global names apart.
    const wrapped = (output: string, index: number) =>
      to === 'typescript' ? `declare namespace schema${index} {\n${output}}` : output;
    expect(
      typeErrors(Object.fromEntries(outputs.map((output, index) => [`schema${index}.ts`, wrapped(output, index)]))),
    ).toEqual([]);
  },
);

test('a native type is typed as the CTS type that it behaves as', async () => {
  const source = 'T> Id:"serial", A:"text"!, B:timestamp(3)!=now, C:real!, D:"bool[]"!, E:numeric!, F:inet!';
  const usage = lines(
    "import type { Insertable, Selectable } from 'kysely';",
    "import type { TTable } from './database';",
    "import type { INewT, IT } from './types';",
    'type Same<A, B> = [A, B] extends [B, A] ? true : false;',
    'type Row = { Id: number; A: string; B: Date; C: number; D: boolean[]; E: string; F: unknown };',
    'export const row: Same<Selectable<TTable>, Row> = true;',
    "export const insert: Insertable<TTable> = { A: '', C: 1, D: [], E: 1, F: '' };",
    'export const plain: Same<IT, { id: number; a: string; b: string; c: number; d: boolean[]; e: number; f: string }> = true;',
    "export const fresh: INewT = { a: '', c: 1, d: [], e: 1, f: '' };",
  );
  expect(
    typeErrors({
      'database.ts': await outputOf(source, { to: 'kysely' }),
      'types.ts': await outputOf(source, { to: 'typescript-strict' }),
      'usage.ts': usage,
    }),
  ).toEqual([]);
});

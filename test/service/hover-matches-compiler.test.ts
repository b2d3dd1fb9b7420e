import { expect, test } from 'vitest';
import type { MarkupContent } from 'vscode-languageserver';
import { compile } from '../../src';
import { quoteName } from '../../src/sql/quote';
import { hover, OpenDocument } from '../../src/service';
import { lines, outputOf } from '../support/compile';
import { open, openAt, uriOf, workspaceOn } from '../support/editor';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { spreadSchema } from '../support/spread-schema';
import { EXAMPLE_TEXTS } from '../support/trees';

const LONG = 'VeryLong'.repeat(6);

function codeAt(document, position) {
  const { value } = hover(document, position)!.contents as MarkupContent;
  const block = (language) => new RegExp(`^(\`{3,})${language}\\n([^]*?)\\n\\1$`, 'm').exec(value)?.[2];
  return { sql: block('sql')!, typescript: block('typescript')! };
}

/** Without indentation and the commas between definitions. */
const linesOf = (code: string) =>
  code
    .split('\n')
    .map((line) => line.trim().replace(/,$/, ''))
    .filter(Boolean);

/** The hovers of all enums and tables, put together, are the whole output, and a field's is a part of its table's. */
async function expectHoverToMatch(source: string) {
  const document = open(source);
  const { enums, tables } = document.scope;
  const at = ({ start }) => codeAt(document, document.positionAt(start));
  const types = [...enums, ...tables].map(({ declaration }) => at(declaration.name));

  // Two fields of a random table may want one property.
  const { output, diagnostics } = await compile(source, { to: 'typescript' });
  if (!diagnostics.some(({ code }) => code === 'name-collision'))
    expect(`${types.map(({ typescript }) => typescript).join('\n\n')}\n`, source).toBe(output);

  const script = await outputOf(source);
  const laterKey = /\nALTER TABLE [^]*?;(?=\nALTER TABLE |$)/g;
  // The triggers of onUpdate@ now, and their functions, come later too.
  const trigger = /\nCREATE (FUNCTION|TRIGGER) .*/g;
  const pieces = types.map(({ sql }) => sql.replace(trigger, ''));
  for (const line of types.flatMap(({ sql }) => sql.match(trigger) ?? [])) expect(script).toContain(line);
  const statements = pieces.map((sql) => sql.replace(laterKey, '')).join('\n\n');
  const laterKeys = pieces.flatMap((sql) => sql.match(laterKey) ?? []).join('\n');
  expect(script.slice(script.indexOf('CREATE ')).slice(0, statements.length), source).toBe(statements);
  expect(script.match(/\nALTER TABLE [^]*;/)?.[0] ?? '', source).toBe(laterKeys);

  for (const { declaration, fields } of tables) {
    const table = at(declaration.name);
    for (const { node, model } of fields.filter(({ use }) => !use)) {
      const field = at(node);
      expect(field.sql.startsWith(`${quoteName(model!.sqlName)} `), source).toBe(true);
      expect(linesOf(table.sql), source).toEqual(expect.arrayContaining(linesOf(field.sql)));
      expect(linesOf(table.typescript), source).toEqual(expect.arrayContaining(linesOf(field.typescript)));
    }
  }
}

const SCHEMAS = {
  'unique fields and indexes': lines('Organisation> Id%, Slug^, Seats%', 'Organisation.index@ Slug, Seats'),
  'constraints that want one name': lines('A> Id%, B_C^', 'A_B> Id%, C^', 'A_B_C_Key> Id%'),
  'tables named like a key and a sequence': lines('A> Id%', 'A_pkey> Id%', 'A_Id_seq> Id%'),
  'names that are cut': lines(`${LONG}A> Id%, ${LONG}^`, `${LONG}B> Id%, ${LONG}^, Up{${LONG}A`),
  'references forward, back and to itself': lines('A> Id%, ~B, ~A', 'B> Id%, ~A', 'C> {A + {B'),
  'TypeScript names that collide': lines('IOrder? a', 'Location? b', 'Order> Id%', '"Order!"> ~IOrder'),
  descriptions: lines('E? a', 'A> Id%, N', 'E.description@ e', 'A.description@ "a\\n\\nb"', 'A.N.description@ n'),
};

test.each(Object.entries(SCHEMAS))('hover is what the compiler writes: %s', async (_, source) => {
  await expectHoverToMatch(source);
  await expectHoverToMatch(`naming@ snake_case\n${source}`);
});

test('also where the records of a table that refers to itself take several statements', async () => {
  const source = `A> Id%, Text, ~A\n${`A+ ${'x'.repeat(150_000)}\n`.repeat(3)}`;
  expect(await outputOf(source)).toContain('ALTER TABLE');
  await expectHoverToMatch(source);
});

test('also in the examples and in random schemas', async () => {
  for (const source of EXAMPLE_TEXTS) await expectHoverToMatch(source);
  for (const seed of seeds(100)) await expectHoverToMatch(printSchema(randomSchema(seed)));
}, 0);

test('a field has every constraint and index that names it', () => {
  const source = 'naming@ snake_case\nOrg> Id%, Ow‸ner~User^, Name^\nUser> Id%\nOrg.index@ Name, Owner';
  expect(codeAt(...openAt(source)).sql.split('\n')).toEqual([
    '"owner" BIGINT NULL',
    'CONSTRAINT "org_owner_key" UNIQUE ("owner")',
    'CREATE INDEX "org_name_owner_idx" ON "org" ("name", "owner");',
    expect.stringMatching(/^ALTER TABLE "org" ADD CONSTRAINT "org_owner_fkey" FOREIGN KEY/),
  ]);
});

test("a group's field is shown in a table, and what is never written has no code", () => {
  expect(codeAt(...openAt('naming@ snake_case\nG= Ta‸gName^\nPost> Id%, ...G'))).toEqual({
    sql: '"tag_name" VARCHAR NULL\nCONSTRAINT "post_tag_name_key" UNIQUE ("tag_name")',
    typescript: 'interface IPost {\n    tagName: string;\n}',
  });
  for (const source of ['G= Ta‸g', 'A> Id%\nA> Ta‸g']) expect(codeAt(...openAt(source)).sql).toBeUndefined();
});

test('a mistake elsewhere changes no name', () => {
  expect(codeAt(...openAt('A> Id%, B_C^, oops oops\nA_B> Id%, ‸C^'))).toEqual(
    codeAt(...openAt('A> Id%, B_C^\nA_B> Id%, ‸C^')),
  );
});

test('in version 2, each hover is a part of the script, and together they have all its tables and indexes', async () => {
  for (const seed of seeds(5)) {
    const files = spreadSchema(new Random(seed));
    delete files['other.cts'];
    const script = await outputOf(files['main.cts'], { path: 'main.cts', loader: (path) => files[path] });
    const workspace = workspaceOn(files);
    const shown = Object.keys(files).flatMap((name) => {
      const document = new OpenDocument(workspace, uriOf(name), files[name]);
      return document.syntax.declarations.flatMap((declaration) =>
        'name' in declaration ? linesOf(codeAt(document, document.positionAt(declaration.name.start)).sql ?? '') : [],
      );
    });
    expect(linesOf(script), `seed ${seed}`).toEqual(expect.arrayContaining(shown));
    expect(shown).toEqual(
      expect.arrayContaining(
        linesOf(script).filter((line) => /^(CREATE (TABLE|.*INDEX|TRIGGER)|CONSTRAINT|ALTER)/.test(line)),
      ),
    );
  }
}, 0);

import { expect, test } from 'vitest';
import { resolve } from '../../src/schema/resolve';
import { loadSqlParser } from '../../src/sql/parser';
import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { described, expectSame } from '../support/incremental';
import { randomChange } from '../support/mutate-source';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { randomVersion2 } from '../support/random-version-2';
import { EXAMPLE_TEXTS } from '../support/trees';

const parser = await loadParser();
await loadSqlParser();

/** Lines over few names, so that any of them bears on the others. */
function tangledLine(random: Random) {
  const name = () => random.pick([...'ABCDEFGH']);
  const reference = () =>
    `${random.pick(['', 'R', 'S'])}${random.pick(['{', '~'])}${name()}${random.pick(['', '', '', '.Id', '.N', '.R'])}`;
  const table = () =>
    `${name()}> ${random.pick(['Id%', 'Id%', 'Id', 'Id:uuid', reference(), 'Id%^ + M', '...P'])}, N, ${random.pick([reference(), 'X', '...P', 'Y~K=a'])}`;
  const others = [
    `${name()}? a, b`,
    'K? a',
    'N? a',
    `${name()}> N, Id%, MadeAt=now(), Bio?`,
    `${name()}.N.default@ x`,
    `P= Q%, ${reference()}`,
    `${name()}.Id.maxLength@ 3`,
    `${name()}.N.unique@ true`,
    `${name()}.R.required@ true`,
    `${name()}.index@ N`,
    `${name()}& "{N} {R.N}"`,
    `${name()}+ x|c`,
    `${name()}+ y, [c]`,
    `${name()} oops`,
    'naming@ snake_case',
    '',
  ];
  return random.oneIn(2) ? table() : random.pick(others);
}

/** The same, with what version 2 adds. */
function tangledVersion2Line(random: Random) {
  const name = () => random.pick([...'ABCDEFK']);
  const lines = [
    `${name()}> -, Id${random.pick(['%', ':int16', ':d'])}, N, R~${name()}`,
    `${name()}.primaryKey@ ${random.pick(['Id', 'N', 'R', 'Id deferrable', 'Id, N'])}`,
    `${name()}.foreignKey@ N references ${name()}(${random.pick(['N', 'Id'])})`,
    `${name()}.${random.pick(['unique', 'uniqueIndex', 'index'])}@ ${random.pick(['N', 'i: R, N', 'lower(N)'])}`,
    `${name()}.check@ ${random.pick(['Y', 'R', 'N'])} = 'b'`,
    `${name()}.${random.pick(['sqlName@ x', 'schema@ s', 'Id.sqlName@ y', 'external@ true', 'partitionBy@ hash (Id)'])}`,
    `${name()}.${random.pick(['N.computed@ Id', 'Id.identity@ always (start 7)', 'R.index@ false'])}`,
    `P.Q.${random.pick(['min@ 1', 'collate@ C', 'computed@ Id'])}`,
    `P> Id%, Q%`,
    `| CREATE DOMAIN d AS ${random.pick(['int', '"K"', 'text NOT NULL'])};`,
    `| ${random.pick([`CREATE VIEW v AS SELECT "N" FROM "${name()}"`, `CREATE UNIQUE INDEX ON "${name()}" ("N")`])};`,
    random.pick(['identity@ always (maxvalue 40000)', 'onDelete@ cascade', 'schema@ t']),
  ];
  return random.oneIn(2) ? tangledLine(random) : random.pick(lines);
}

test.each([1, 2])(
  'in version %i, an analysis that reuses the last one equals a fresh one',
  (version) => {
    const anyLine = version === 1 ? tangledLine : tangledVersion2Line;
    let kept = 0;
    for (const seed of seeds(version === 1 ? 300 : 150)) {
      const random = new Random(seed);
      const tangled = [...'ABCDEF']
        .map(
          (name, index) =>
            `${name}> ${index % 3 ? `{${'ABCDEF'[index - 1]}` : 'Id%'}, N, R~${random.pick([...'ABCDEF'])}`,
        )
        .join('\n\n');
      const document = new SyntaxDocument(
        parser,
        version === 2
          ? random.oneIn(8)
            ? randomVersion2(seed)
            : ['ctsVersion@ 2', tangled, 'P= Q%', 'K? a, b', ...random.list(6, () => anyLine(random))].join('\n')
          : random.pick([tangled, tangled, printSchema(randomSchema(seed)), random.pick(EXAMPLE_TEXTS)]),
      );
      let analysis = resolve(document);
      for (let step = 0; step < 12; step++) {
        const line = random.pick([...document.text.matchAll(/^.*/gm)]);
        const newLine = {
          start: line.index,
          end: line.index + random.pick([0, line[0].length]),
          text: `${anyLine(random)}\n`,
        };
        const { start, end, text: replacement } = random.oneIn(3) ? randomChange(random, document.text) : newLine;
        const replaced = document.text.slice(start, end);
        for (const undo of random.oneIn(2) ? [false, true] : [false]) {
          document.edit({ start, end: undo ? start + replacement.length : end }, undo ? replaced : replacement);
          if (random.oneIn(8)) continue;
          analysis = resolve(document, analysis);
          kept += analysis.scope.tables.filter(({ isKept }) => isKept).length;
          expectSame(
            described(analysis),
            described(resolve(new SyntaxDocument(parser, document.text))),
            `seed ${seed}:\n${document.text}`,
          );
        }
      }
    }
    expect(kept).toBeGreaterThan(1000);
  },
  0,
);

test('an edit between two SQL lines keeps the other tables', () => {
  const text = [
    'ctsVersion@ 2',
    'A> Id%',
    '| CREATE VIEW v AS SELECT 1;',
    'B> Id%, N',
    '| CREATE VIEW w AS SELECT x FROM "B";',
  ].join('\n');
  const document = new SyntaxDocument(parser, text);
  const before = resolve(document);
  const at = text.indexOf(', N') + 3;
  document.edit({ start: at, end: at }, 'ame');
  const after = resolve(document, before);
  expect(after.scope.tables.map(({ isKept }) => isKept)).toEqual([true, false]);
  expect(described(after)).toBe(described(resolve(new SyntaxDocument(parser, document.text))));
});

test('an edit of a view keeps all tables, and an edit of a domain keeps none', () => {
  const text = ['ctsVersion@ 2', 'A> Id%, N:d', '| CREATE DOMAIN d AS int;', '| CREATE VIEW v AS SELECT 1;'].join('\n');
  const keptAfter = (word: string) => {
    const document = new SyntaxDocument(parser, text);
    const before = resolve(document);
    const at = text.indexOf(word) + word.length;
    document.edit({ start: at, end: at }, '8');
    return resolve(document, before).scope.tables.map(({ isKept }) => isKept);
  };
  expect(keptAfter('SELECT 1')).toEqual([true]);
  expect(keptAfter('AS int')).toEqual([false]);
});

test('a kept field that has an enum through a domain gets the new symbol of that enum', () => {
  const text = ['ctsVersion@ 2', '| CREATE DOMAIN d AS "K";', 'K? a', 'A> Id%, N:d', 'B> Id%'].join('\n');
  const document = new SyntaxDocument(parser, text);
  const before = resolve(document);
  document.edit({ start: text.length, end: text.length }, ', N');
  const { tables, enums } = resolve(document, before).scope;
  expect(tables[0].isKept).toBe(true);
  expect(tables[0].fields[1].enum).toBe(enums[0]);
});

test('a kept table loses its sync@ with the reference that made the field unique', () => {
  const text = ['ctsVersion@ 2', 'A> Id%, N', 'A.sync@ N', 'B> Id%, R~A.N'].join('\n');
  const document = new SyntaxDocument(parser, text);
  const before = resolve(document);
  expect(before.schema.tables[0].sync).toBeDefined();
  document.edit({ start: text.indexOf('~'), end: text.length }, '');
  expect(resolve(document, before).schema.tables[0].sync).toBeUndefined();
});

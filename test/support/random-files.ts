import type { Random } from './random';

/** A value as a record has it, as cells of a CSV file may have it, and as Postgres prints it. */
interface Sample {
  record: string;
  cells: string[];
  stored: string;
}

const same = (text: string, stored = text): Sample => ({ record: text, cells: [text], stored });

function randomText(random: Random): Sample {
  const pieces = [
    'a',
    'Zoë',
    '😀',
    ' ',
    ',',
    ';',
    '|',
    '\t',
    '\n',
    '"',
    "'",
    '\\',
    '//',
    '--',
    '%s',
    '$1',
    '[',
    '007',
    '{x}',
    '\\.',
  ];
  const text = random.list(1 + random.below(4), () => random.pick(pieces)).join('');
  return { record: JSON.stringify(text), cells: [text], stored: text };
}

function randomPrice(random: Random, mark: string): Sample {
  const [whole, cents] = [random.pick(['0', '7', '-12', '1234', '999999']), random.pick(['50', '05', '99'])];
  const grouped = whole.replace(/\B(?=\d{3}$)/, mark === '.' ? ',' : '.');
  return { ...same(`${whole}.${cents}`), cells: [`${whole}${mark}${cents}`, `${grouped}${mark}${cents}`] };
}

const TYPES: Record<string, (random: Random, mark: string) => Sample> = {
  '': randomText,
  ':varchar(40)': randomText,
  ':label': randomText,
  '%': (random) => same(random.pick(['0', '-5', '42', '9007199254740993'])),
  ':numeric(8,2)': randomPrice,
  '?': (random) =>
    random.pick([
      { record: 'yes', cells: ['TRUE', 'yes', '1'], stored: 'true' },
      { record: 'no', cells: ['FALSE', 'no', '0'], stored: 'false' },
    ]),
  ':date': () => ({ ...same('2024-02-29'), cells: ['2024-02-29', '29.02.2024', '2024-02-29 00:00:00'] }),
  ':timestamptz': () => same('2024-01-31T23:30:00.5+02:00', '2024-01-31 21:30:00.5+00'),
  ':uuid': () => same('A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'),
  ':json': () => ({
    record: JSON.stringify('{"a":[1,"b;c"]}'),
    cells: ['{"a":[1,"b;c"]}'],
    stored: '{"a": [1, "b;c"]}',
  }),
  '[]': () => ({ record: '[a, "b, c"]', cells: ['[a, "b, c"]', '{a,"b, c"}', '["a","b, c"]'], stored: '{a,"b, c"}' }),
  ':inet': () => same('10.0.0.1', '10.0.0.1/32'),
  '~Size': (random) => same(random.pick(['small', 'large'])),
};

function csvOf(random: Random, delimiter: string, rows: string[][]): string | Uint8Array {
  const end = random.pick(['\n', '\r\n']);
  const quotesAll = random.oneIn(4);
  const spell = (cell: string) =>
    quotesAll || /^\s|\s$|["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines = rows.map((cells) => cells.map(spell).join(delimiter) + (random.oneIn(8) ? end : ''));
  const text = (random.oneIn(6) ? `Our goods${end}${end}` : '') + lines.join(end) + random.pick(['', end]);
  return random.pick([text, text, `\uFEFF${text}`, Buffer.from(`\uFEFF${text}`, 'utf16le')]);
}

/** A version 2 schema whose rows are spread over included files and CSV files, and the rows that `query` must then give. */
export function randomFiles(random: Random) {
  const fields = random.list(2 + random.below(4), (index) => ({
    name: `MyField${index}`,
    type: random.pick(Object.keys(TYPES)),
  }));
  const files: Record<string, string | Uint8Array> = {};
  const rows: (string | null)[][] = [];
  const takeRows = (mark: string) =>
    random.list(1 + random.below(3), () => {
      const samples = fields.map(({ type }) => (random.oneIn(6) ? undefined : TYPES[type](random, mark)));
      const shelf = random.pick(['top', 'low']);
      // The last is computed from the key, and the key counts in reading order.
      rows.push([shelf, ...samples.map((sample) => sample?.stored ?? null), String(2 * (rows.length + 1))]);
      return { shelf, samples };
    });
  const linesOf = (folder: string, depth: number): string[] =>
    random.list(1 + random.below(2), () => {
      const name = `f${Object.keys(files).length}`;
      if (depth < 2 && random.oneIn(3)) {
        files[`${folder}${name}/part.cts`] = '';
        files[`${folder}${name}/part.cts`] = linesOf(`${folder}${name}/`, depth + 1).join(random.pick(['\n', '\r\n']));
        return `include@ ${name}/part.cts`;
      }
      if (random.oneIn(3)) {
        const values = takeRows('.').map(({ shelf, samples }) => [
          `[${shelf}]`,
          ...samples.map((sample) => sample?.record ?? ''),
        ]);
        return values.map((list) => `Good+ ${list.join(', ')}`).join('\n');
      }
      const delimiter = random.pick([',', ';', '\t', '|']);
      const header = [
        'Shelf.Code',
        ...fields.map(({ name }) => random.pick([name, name.replace('Field', ' field ').toUpperCase()])),
      ];
      const cells = takeRows(delimiter === ';' ? ',' : '.').map(({ shelf, samples }) => [
        shelf,
        ...samples.map((sample) => (sample ? random.pick(sample.cells) : '')),
      ]);
      const order = random.shuffled([...header.keys()]);
      files[`${folder}${name}.csv`] = csvOf(
        random,
        delimiter,
        [header, ...cells].map((row) => order.map((index) => row[index])),
      );
      return `Good.records@ ${name}.csv`;
    });
  files['label.sql'] = 'CREATE DOMAIN label AS text CHECK (length(VALUE) > 0);';
  const source = [
    'ctsVersion@ 2',
    'naming@ snake_case',
    'Shelf+ top|top',
    'Shelf+ low|low',
    ...random.shuffled([
      'include@ label.sql',
      'Size? small, large',
      'Shelf> Id%, Code^',
      `Good> Id%, ~Shelf!, ${fields.map(({ name, type }) => name + type).join(', ')}, Twice%`,
      'Good.Twice.computed@ Id * 2',
      'Good.check@ ShelfId in (1, 2)',
      linesOf('', 0).join('\n'),
    ]),
  ].join('\n');
  const columns = fields.map((_, index) => `my_field${index}::text`);
  const query = `SELECT code, ${columns.join(', ')}, twice FROM good JOIN shelf ON shelf.id = shelf_id ORDER BY good.id`;
  return { source, files, rows, query };
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/lib/run.mjs';
import { installPeers } from '../peers.mjs';
import { CLI, sideBySide } from '../processes.mjs';
import { cost, round, row } from '../report.mjs';
import { ctsRecords, ctsTables, dbmlTables, prismaTables } from '../workloads.mjs';

const PEERS = {
  '@dbml/cli': '6.6.0',
  '@prisma/prisma-schema-wasm': '8.1.0-2.59be4fda12412a79eeb9c2ae727b6aa723593323',
};

export default function measure(folder) {
  const peers = installPeers('compile', PEERS);
  function file(name, text) {
    writeFileSync(join(folder, name), text);
    return name;
  }

  const cts = (name, text) => [CLI, 'compile', file(`${name}.cts`, text)];
  const tables = (count) => cts(`tables${count}`, ctsTables(count));
  const records = (count) => cts(`records${count}`, ctsRecords(count));
  const dbml = (count) => [join(peers, '@dbml/cli/bin/dbml2sql.js'), file(`${count}.dbml`, dbmlTables(count))];
  const prisma = (count) => [
    join(root, 'bench/prisma-validate.cjs'),
    join(peers, '@prisma/prisma-schema-wasm'),
    file(`${count}.prisma`, prismaTables(count)),
  ];

  const parseOnly = (count) => [join(root, 'bench/parse-only.cjs'), tables(count).at(-1)];

  const [empty, small, smallFloor] = sideBySide([['-e', '0'], tables(10), parseOnly(10)], 61, folder);
  row('10 tables, cold', cost(small), `\`node -e 0\`: ${cost(empty)}`, `${round(small.ms / empty.ms)} × the time`);

  row('Its floor: only parsing', cost(smallFloor), 'the same', `${round(smallFloor.ms / empty.ms)} × the time`);

  const [medium, dbmlMedium, large, prismaLarge, largeFloor] = sideBySide(
    [tables(1000), dbml(1000), tables(10_000), prisma(10_000), parseOnly(10_000)],
    9,
    folder,
  );
  row(
    '1,000 tables to SQL',
    cost(medium),
    `\`dbml2sql\`: ${cost(dbmlMedium)}`,
    `${round(dbmlMedium.ms / medium.ms)} × faster, ${round(medium.mib / dbmlMedium.mib)} × the memory`,
  );
  row(
    '10,000 tables to SQL',
    cost(large),
    `Prisma, only validating: ${cost(prismaLarge)}`,
    `${round(prismaLarge.ms / large.ms)} × faster`,
  );

  row('Its floor: only parsing', cost(largeFloor), 'the same', `${round(prismaLarge.ms / largeFloor.ms)} × faster`);

  const [huge, few, many] = sideBySide([tables(100_000), records(10_000), records(100_000)], 5, folder);
  row('100,000 tables to SQL', cost(huge), '10,000 tables', `${round(huge.ms / large.ms)} × the time`);
  row('100,000 records to SQL', cost(many), `10,000 records: ${cost(few)}`, `${round(many.ms / few.ms)} × the time`);
}

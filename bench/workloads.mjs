// The same schema in three languages: tables of ten fields, two of which refer to earlier tables.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const parentOf = (index) => Math.max(0, index - 1);
const lookupOf = (index) => index >> 1;

export const ctsTables = (count) =>
  times(
    count,
    (index) =>
      `Table${index}> Id%, Parent{Table${parentOf(index)}.Id, Lookup~Table${lookupOf(index)}.Id, Name, Title, Notes, Amount%, Price$, Created#, Active?\n`,
  ).join('');

export const dbmlTables = (count) =>
  times(
    count,
    (index) => `Table Table${index} {
  Id bigint [pk, increment]
  Parent bigint [ref: > Table${parentOf(index)}.Id]
  Lookup bigint [ref: > Table${lookupOf(index)}.Id]
  Name varchar
  Title varchar
  Notes varchar
  Amount bigint
  Price numeric(19,4)
  Created timestamp
  Active boolean
}
`,
  ).join('');

export function prismaTables(count) {
  // Prisma wants each relation declared at both of its ends.
  const farEnds = times(count, () => []);
  for (let index = 0; index < count; index++) {
    farEnds[parentOf(index)].push(`  children${index} Table${index}[] @relation("p${index}")\n`);
    farEnds[lookupOf(index)].push(`  users${index} Table${index}[] @relation("l${index}")\n`);
  }
  const models = times(
    count,
    (index) => `model Table${index} {
  Id BigInt @id @default(autoincrement())
  Parent BigInt?
  Lookup BigInt?
  Name String?
  Title String?
  Notes String?
  Amount BigInt?
  Price Decimal? @db.Decimal(19, 4)
  Created DateTime?
  Active Boolean?
  parentRow Table${parentOf(index)}? @relation("p${index}", fields: [Parent], references: [Id], onDelete: Cascade)
  lookupRow Table${lookupOf(index)}? @relation("l${index}", fields: [Lookup], references: [Id])
${farEnds[index].join('')}}
`,
  );
  return `datasource db {\n  provider = "postgresql"\n}\n${models.join('')}`;
}

/** Records of ten values, one of them a link. */
export const ctsRecords = (count) =>
  `Kind? small, large
Owner> Id%, Name
Item> Id%, {Owner.Id, Code, Name, Notes, ~Kind, Amount%, Price$, Created#, Active?, Opens@
Owner+ First|first
${times(count, (index) => `Item+ [first], C${index}, Item number ${index}, "A note, quoted", large, ${index}, ${index % 1000}.50, 2024-01-${10 + (index % 20)} 09:30, yes, 9:30\n`).join('')}`;

/** The nth edit of `ctsTables`: in turn, a letter typed into the name of some table's key, which breaks the references to it, and deleted. */
export function keystroke(number, tables) {
  const line = ((number >> 1) * 37) % tables;
  const start = { line, character: `Table${line}> Id`.length };
  return number % 2 === 0
    ? { range: { start, end: start }, text: 'x' }
    : { range: { start, end: { line, character: start.character + 1 } }, text: '' };
}

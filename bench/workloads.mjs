// The same schema in four languages: tables of ten fields, two of which refer to earlier tables.

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const parentOf = (index) => Math.max(0, index - 1);
const lookupOf = (index) => index >> 1;

export const ctsTables = (count) =>
  times(
    count,
    (index) =>
      `Table${index}> Id%, Parent{Table${parentOf(index)}.Id, Lookup~Table${lookupOf(index)}.Id, Name, Title, Notes, Amount%, Price$, Created#, Active?\n`,
  ).join('');

/** A check, a partial index and a view for each of `ctsTables`. No two are alike, and Postgres respells them all. */
export const ctsSqlParts = (count) =>
  times(
    count,
    (index) => `Table${index}.check@ Price >= 0 and Amount between 0 and ${1000 + index}
Table${index}.index@ Name where Active and Title in ('new', 'step ${index}')
| create view "View${index}" as select t."Id", t."Name", p."Title" as parent from "Table${index}" t
|   left join "Table${parentOf(index)}" p on p."Id" = t."Parent" where t."Price" > ${index} and t."Notes" <> '';
`,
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

/** `core` is the path of Drizzle's module for Postgres. */
export const drizzleTables = (count, core) =>
  `const { pgTable, bigserial, bigint, text, numeric, timestamp, boolean, index } = require(${JSON.stringify(core)});\n` +
  times(
    count,
    (index) => `exports.Table${index} = pgTable('Table${index}', {
  Id: bigserial({ mode: 'number' }).primaryKey(),
  Parent: bigint({ mode: 'number' }).references(() => exports.Table${parentOf(index)}.Id, { onDelete: 'cascade' }),
  Lookup: bigint({ mode: 'number' }).references(() => exports.Table${lookupOf(index)}.Id),
  Name: text(),
  Title: text(),
  Notes: text(),
  Amount: bigint({ mode: 'number' }),
  Price: numeric({ precision: 19, scale: 4 }),
  Created: timestamp(),
  Active: boolean(),
}, (table) => [index().on(table.Parent), index().on(table.Lookup)]);
`,
  ).join('');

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
  return typedAt({ line, character: `Table${line}> Id`.length }, number);
}

/** An even edit types a letter at the position, and an odd one deletes it. */
export function typedAt(start, number) {
  return number % 2 === 0
    ? { range: { start, end: start }, text: 'x' }
    : { range: { start, end: { ...start, character: start.character + 1 } }, text: '' };
}

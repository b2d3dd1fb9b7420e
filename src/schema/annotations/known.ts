export type SubjectKind = 'schema' | 'table' | 'field' | 'enum';

export interface KnownAnnotation {
  readonly name: string;
  readonly on: readonly SubjectKind[];
  /** Where it has an effect in version 1, if not on all of these. */
  readonly inVersion1?: readonly SubjectKind[];
  /** Where it may be given more than once. */
  readonly repeatsOn?: SubjectKind | undefined;
  readonly meaning: string;
  readonly example: string;
}

const NAMED: readonly SubjectKind[] = ['table', 'field', 'enum'];

const FROM_VERSION_1: readonly KnownAnnotation[] = [
  { name: 'ctsVersion', on: ['schema'], meaning: 'The version of the language: 2, or else 1.2 or 1.3.', example: '2' },
  { name: 'naming', on: ['schema'], meaning: 'SQL names are written in snake_case.', example: 'snake_case' },
  {
    name: 'description',
    on: NAMED,
    meaning: 'A comment in the database and in generated code.',
    example: 'What it is for',
  },
  {
    name: 'was',
    on: NAMED,
    meaning: 'The earlier name, so that cts diff renames and keeps the data.',
    example: 'OldName',
  },
  { name: 'required', on: ['field'], meaning: 'The field cannot be null, as with !.', example: 'true' },
  {
    name: 'unique',
    on: ['field', 'table'],
    repeatsOn: 'table',
    meaning: 'No two records share this field, or the listed fields.',
    example: 'true',
  },
  {
    name: 'index',
    on: ['field', 'table'],
    repeatsOn: 'table',
    meaning: 'An index on this field, or on the listed fields.',
    example: 'true',
  },
  {
    name: 'check',
    on: ['table'],
    repeatsOn: 'table',
    meaning: 'A CHECK constraint: a condition that each record must meet.',
    example: '"Starts" <= "Ends"',
  },
  { name: 'minLength', on: ['field'], meaning: 'The fewest characters, bytes or items.', example: '1' },
  { name: 'maxLength', on: ['field'], meaning: 'The most characters, bytes or items.', example: '80' },
  { name: 'min', on: ['field'], meaning: 'The lowest number, or the earliest date or time.', example: '0' },
  { name: 'max', on: ['field'], meaning: 'The highest number, or the latest date or time.', example: '100' },
  {
    name: 'pattern',
    on: ['field'],
    meaning: 'A regular expression that the text must match somewhere.',
    example: '^[a-z]+$',
  },
  { name: 'defaultSql', on: ['field'], meaning: 'A default, in raw SQL.', example: 'gen_random_uuid()' },
  { name: 'generated', on: ['field'], meaning: 'With false, records give this key themselves.', example: 'false' },
  {
    name: 'onDelete',
    on: ['field', 'schema'],
    inVersion1: ['field'],
    meaning: 'What happens when the target is deleted: cascade, restrict, set null or no action.',
    example: 'restrict',
  },
  {
    name: 'onUpdate',
    on: ['field', 'schema'],
    inVersion1: ['field'],
    meaning:
      "What changing the target's key does: cascade, restrict, set null or no action. With now, each update sets a date or time.",
    example: 'cascade',
  },
];

type Row = readonly [name: string, on: readonly SubjectKind[], example: string, meaning: string];

const REPEATED_IN_VERSION_2: readonly Row[] = [
  ['include', ['schema'], 'billing.cts, views.sql', 'Reads these files as if their lines stood here.'],
  ['extension', ['schema'], 'citext, pg_trgm', 'Extensions of Postgres that the script creates.'],
  ['ignore', ['schema'], 'audit_log, legacy_*', 'Objects of a live database that belong to someone else.'],
  ['output', ['schema'], 'kysely-zod ../src/db.ts', 'A file that cts generate writes: a target, then a path.'],
  ['records', ['table'], 'plans.csv', 'More records, from a CSV or TSV file whose header names the fields.'],
  ['uniqueIndex', ['table'], 'lower(Email)', 'A unique index on fields or expressions.'],
  ['exclude', ['table'], 'RoomId with =, During with &&', 'No two records match in all of these comparisons.'],
  ['foreignKey', ['table'], 'OrgId, TeamId references Team(OrgId, Id)', 'A foreign key of one or more fields.'],
];

const ONCE_IN_VERSION_2: readonly Row[] = [
  [
    'primaryKey',
    ['table'],
    'line_key: OrderId, Position',
    'Names the key, or gives one to a table that starts with -.',
  ],
  ['indexReferences', ['schema'], 'false', 'With false, references get no indexes of their own.'],
  [
    'schema',
    ['schema', 'table', 'enum'],
    'billing',
    'The Postgres namespace. For a file, it applies to everything that the file declares.',
  ],
  ['sqlName', NAMED, 'users', 'The name in SQL, whatever naming@ says.'],
  ['columns', ['table'], 'Name, Phone', "The fields that this table's records fill, in this order."],
  [
    'sync',
    ['table'],
    'true',
    'Migrations make the rows match the records: by the key, or by the listed unique fields.',
  ],
  ['external', ['table'], 'true', 'Something else creates this table.'],
  ['partitionBy', ['table'], 'range (At)', 'How the table is partitioned. Its partitions are SQL lines.'],
  ['computed', ['field'], 'Qty * Price', 'The database computes this field from the others.'],
  ['identity', ['field', 'schema'], 'always', 'An identity column: always, by default or false.'],
  ['collate', ['field'], 'C', 'How this text is sorted and compared.'],
  ['deferrable', ['field', 'schema'], 'deferred', 'When a reference is checked: deferred, immediate or false.'],
  ['foreignKeyName', ['field'], 'task_owner_fk', "The name of this reference's constraint."],
  ['sequenceName', ['field'], 'task_ids', "The name of this field's sequence."],
];

function fromRow([name, on, example, meaning]: Row): KnownAnnotation {
  return { name, on, inVersion1: [], meaning, example };
}

export const KNOWN_ANNOTATIONS: readonly KnownAnnotation[] = [
  ...FROM_VERSION_1,
  ...REPEATED_IN_VERSION_2.map(fromRow).map((known) => ({ ...known, repeatsOn: known.on[0] })),
  ...ONCE_IN_VERSION_2.map(fromRow),
];

export function hasEffect(known: KnownAnnotation, kind: SubjectKind, isVersion2: boolean): boolean {
  return (isVersion2 ? known.on : (known.inVersion1 ?? known.on)).includes(kind);
}

const BY_LOWER_CASE: ReadonlyMap<string, KnownAnnotation> = new Map(
  KNOWN_ANNOTATIONS.map((known) => [known.name.toLowerCase(), known]),
);

export function knownAnnotationNamed(name: string): KnownAnnotation | undefined {
  return BY_LOWER_CASE.get(name.toLowerCase());
}

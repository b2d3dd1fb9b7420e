export type SubjectKind = 'schema' | 'table' | 'field' | 'enum';

export interface KnownAnnotation {
  readonly name: string;
  readonly on: readonly SubjectKind[];
  /** Where it may be given more than once. */
  readonly repeatsOn?: SubjectKind;
  readonly meaning: string;
  readonly example: string;
}

const NAMED: readonly SubjectKind[] = ['table', 'field', 'enum'];

export const KNOWN_ANNOTATIONS: readonly KnownAnnotation[] = [
  { name: 'ctsVersion', on: ['schema'], meaning: 'With 1.3, # is a date and $ a double.', example: '1.3' },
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
    meaning: 'A CHECK constraint, in raw SQL.',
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
    on: ['field'],
    meaning: 'What deleting the target does: cascade, restrict, set null or no action.',
    example: 'restrict',
  },
  {
    name: 'onUpdate',
    on: ['field'],
    meaning: "What changing the target's key does: cascade, restrict, set null or no action.",
    example: 'cascade',
  },
];

const BY_LOWER_CASE: ReadonlyMap<string, KnownAnnotation> = new Map(
  KNOWN_ANNOTATIONS.map((known) => [known.name.toLowerCase(), known]),
);

export function knownAnnotationNamed(name: string): KnownAnnotation | undefined {
  return BY_LOWER_CASE.get(name.toLowerCase());
}

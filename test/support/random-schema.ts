import { Random } from './random';
import { hostileText, quoted, sampleOf, typedText, TYPES, type Sample, type TypeName } from './random-values';

// A random schema is plain data whose parts point at each other, so a test can edit it and print it again.

export interface NamedSpec {
  name: string;
  /** Each value as it is typed. */
  annotations: Record<string, string>;
}

export interface EnumSpec extends NamedSpec {
  values: string[];
}

/** It has one of `type`, `enum` and `reference`. */
export interface FieldSpec extends NamedSpec {
  type?: TypeName;
  enum?: EnumSpec;
  reference?: { marker: '{' | '~'; table: TableSpec; field: FieldSpec };
  array?: boolean;
  required?: boolean;
  unique?: boolean;
  default?: Sample;
}

/** A sample, or the number of the target's row that a reference links to. A field that a row lacks is left empty. */
export type Row = Map<FieldSpec, Sample | number>;

export interface TableSpec extends NamedSpec {
  fields: FieldSpec[];
  keyLength: number;
  indexes: FieldSpec[][];
  uniques: FieldSpec[][];
  rows: Row[];
}

export interface SchemaSpec {
  snakeCase: boolean;
  enums: EnumSpec[];
  tables: TableSpec[];
}

const PLAIN_NAMES = [
  'User',
  'Order',
  'Group',
  'select',
  'Item',
  'A',
  'A_B',
  'B',
  'CreatedAt',
  'URL',
  'name',
  'date',
  'serial',
  'pg_class',
  'Größe',
  '顧客',
  '2fa',
  'string',
  'Location',
  'A_pkey',
  'A_Id_seq',
  'L'.repeat(55),
];
const ODD_NAMES = ['Unit Price', 'a"b', "it's", 'a`b', 'a\\b', 'x;--', '$$', '*/ x', '<i>', 'a,b', 'a.b', '%s ?'];
const NOT_PORTABLE_NAMES = ['🙂', 'two\nlines', 'user', 'end '];
const KEY_TYPES: TypeName[] = ['%', '%', '%', ':int32', ':int16', ':uuid', ':text(40)', '', ':date'];
const ORDERED_TYPES: (TypeName | undefined)[] = ['%', ':int32', ':int16', '$', ':decimal(8,2)', ':float', ':date'];

export const isGenerated = (table: TableSpec, field = table.fields[0]) =>
  field === table.fields[0] &&
  table.keyLength === 1 &&
  !field.array &&
  field.annotations.generated !== 'false' &&
  ['%', ':int32', ':int16', ':uuid'].includes(field.type!);

/** The field whose type this one has: itself, or where its references end. */
export const originOf = (field: FieldSpec): FieldSpec => (field.reference ? originOf(field.reference.field) : field);

/** Makes the parts of random schemas. With `portable`, only such as SQLite and MySQL can hold too. */
export class SchemaMaker {
  constructor(
    readonly random: Random,
    readonly portable = false,
  ) {}

  schema(): SchemaSpec {
    const { random } = this;
    const spec: SchemaSpec = { snakeCase: random.oneIn(4), enums: [], tables: [] };
    for (let count = random.below(3); count > 0; count--) spec.enums.push(this.enumeration(spec));
    for (let count = 1 + random.below(4); count > 0; count--) spec.tables.push(this.tableWithKey(spec));
    for (const table of spec.tables) {
      for (let count = random.below(6); count > 0; count--) table.fields.push(this.field(spec, table));
      const indexable = random.shuffled(table.fields.filter((field) => this.isIndexable(field)));
      if (random.oneIn(3)) table.indexes.push(indexable.slice(0, 1 + random.below(2)));
      if (random.oneIn(3) && indexable.length > 1 && indexable[0].unique) table.uniques.push(indexable.slice(0, 2));
    }
    const rows = random.below(5);
    for (const table of spec.tables) this.fill(table, rows);
    spec.tables = random.shuffled(spec.tables);
    return spec;
  }

  /** A name that is new among these, also in snake_case. */
  name(taken: NamedSpec[], snakeCase: boolean) {
    const fold = (name: string) => (snakeCase || this.portable ? name.toLowerCase().replace(/[\s_-]/g, '') : name);
    const base = this.random.pick([
      ...PLAIN_NAMES,
      ...PLAIN_NAMES,
      ...ODD_NAMES,
      ...(this.portable ? [] : NOT_PORTABLE_NAMES),
    ]);
    let name = base;
    for (let number = 2; taken.some((other) => fold(other.name) === fold(name)); number++) name = base + number;
    return name;
  }

  enumeration(spec: SchemaSpec): EnumSpec {
    const { random } = this;
    const values = random.list(1 + random.below(4), () =>
      random.oneIn(2)
        ? random.pick(['on', 'On', 'off', '1', 'so-so'])
        : hostileText(random).normalize().slice(0, 12).toWellFormed(),
    );
    return {
      ...this.named([...spec.enums, ...spec.tables], spec),
      values: [...new Set(values.map((value) => (this.portable ? value.trimEnd() : value)))],
    };
  }

  /** A table with only its key, which may refer to the tables that there already are. */
  tableWithKey(spec: SchemaSpec): TableSpec {
    const { random } = this;
    const table: TableSpec = {
      ...this.named([...spec.enums, ...spec.tables], spec),
      fields: [],
      keyLength: random.oneIn(5) ? 2 : 1,
      indexes: [],
      uniques: [],
      rows: [],
    };
    while (table.fields.length < table.keyLength) {
      const reference = random.oneIn(4) ? this.reference(spec) : undefined;
      const named =
        table.fields.length === 0 && random.oneIn(2) ? { name: 'Id', annotations: {} } : this.named(table.fields, spec);
      table.fields.push(reference ? { ...named, reference } : { ...named, type: random.pick(KEY_TYPES) });
    }
    if (isGenerated(table) && random.oneIn(6)) table.fields[0].annotations.generated = 'false';
    return table;
  }

  /** A further field for the table. */
  field(spec: SchemaSpec, table: TableSpec): FieldSpec {
    const { random } = this;
    const field: FieldSpec = { ...this.named(table.fields, spec), required: random.oneIn(3) };
    const reference = random.oneIn(3) ? this.reference(spec) : undefined;
    if (reference) {
      if (random.oneIn(4))
        field.annotations[random.pick(['onDelete', 'onUpdate'])] = random.pick(['cascade', 'restrict', 'no action']);
      return { ...field, reference, unique: random.oneIn(5) };
    }
    if (spec.enums.length > 0 && random.oneIn(4)) field.enum = random.pick(spec.enums);
    else field.type = random.pick(TYPES);
    field.array = random.oneIn(5);
    field.unique = this.isIndexable(field) && !field.enum && field.type !== '?' && random.oneIn(4);
    if (!field.unique && random.oneIn(4)) field.default = this.sample(field);
    return field;
  }

  sample(field: FieldSpec): Sample {
    const { random } = this;
    if (field.array) {
      const items = random.list(random.below(4), () => this.sample({ ...field, array: false }));
      return {
        typed: `[${items.map(({ typed }) => typed).join(', ')}]`,
        stored: items.map(({ stored }) => stored as string),
      };
    }
    const stored = field.enum && random.pick(field.enum.values);
    return stored === undefined
      ? sampleOf(random, field.type!, this.portable)
      : { typed: typedText(random, stored), stored };
  }

  private named(taken: NamedSpec[], spec: SchemaSpec): NamedSpec {
    const annotations: Record<string, string> = this.random.oneIn(5)
      ? { description: quoted(`About ${hostileText(this.random)}.`) }
      : {};
    return { name: this.name(taken, spec.snakeCase), annotations };
  }

  private isIndexable(field: FieldSpec) {
    return !field.array && field.type !== ':json';
  }

  private reference({ tables }: SchemaSpec): FieldSpec['reference'] {
    const targets = tables.flatMap((table) =>
      table.fields
        .filter((field, index) => (index === 0 && table.keyLength === 1) || (field.unique && field.required))
        .map((field) => ({ table, field })),
    );
    return targets.length > 0
      ? { marker: this.random.pick(['{', '~'] as const), ...this.random.pick(targets) }
      : undefined;
  }

  /** Every table gets as many rows, so any link finds its target. */
  private fill(table: TableSpec, rows: number) {
    const { random } = this;
    table.rows = random.list(rows, () => new Map());
    table.fields.forEach((field, index) => {
      const isKey = index < table.keyLength;
      const seen = new Set<string>();
      table.rows.forEach((row, number) => {
        if (isGenerated(table, field)) {
          if (field.type !== ':uuid' && random.oneIn(4))
            row.set(field, { typed: String(100 * (number + 1)), stored: String(100 * (number + 1)) });
        } else if (isKey || (field.required && !field.default) || !random.oneIn(4)) {
          row.set(
            field,
            field.reference
              ? isKey || field.unique
                ? number
                : random.below(rows)
              : this.distinctSample(field, isKey || field.unique ? seen : new Set()),
          );
        }
      });
      if (!isKey && random.oneIn(3)) this.constrain(table, field);
    });
  }

  private distinctSample(field: FieldSpec, seen: Set<string>) {
    for (;;) {
      const sample = this.sample(field);
      // MySQL ignores spaces at the end when it compares.
      const identity = String(sample.stored).trimEnd();
      if (!seen.has(identity) && seen.add(identity)) return sample;
    }
  }

  /** Adds a constraint that the field's values only just meet. */
  private constrain(table: TableSpec, field: FieldSpec) {
    const samples = [...table.rows.map((row) => row.get(field)), field.default].filter(
      (cell) => typeof cell === 'object',
    );
    if (samples.length === 0 || field.reference) return;
    const lengths = samples.map(({ stored }) => Array.from(stored as string).length);
    const bound = this.random.pick(['min', 'max'] as const);
    if (field.array) {
      field.annotations[`${bound}Length`] = String(Math[bound](...lengths));
    } else if (field.type === '') {
      field.annotations[`${bound}Length`] = String(bound === 'min' ? Math.min(...lengths) : Math.max(1, ...lengths));
      if (this.random.oneIn(2)) field.annotations.pattern = '^(\\d|[^~])*$';
    } else if (ORDERED_TYPES.includes(field.type)) {
      const order = (text: string) =>
        field.type === ':date' ? Date.parse(text) : /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
      const sorted = samples.map(({ stored }) => stored as string).sort((a, b) => (order(a) < order(b) ? -1 : 1));
      field.annotations[bound] = sorted.at(bound === 'min' ? 0 : -1)!;
    }
  }
}

export const randomSchema = (seed: number, portable = false) => new SchemaMaker(new Random(seed), portable).schema();

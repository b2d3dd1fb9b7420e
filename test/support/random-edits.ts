import { analyze } from '../../src';
import { snakeCase } from '../../src/schema/text';
import { printSchema, typedName } from './print-schema';
import type { Random } from './random';
import {
  SchemaMaker,
  type EnumSpec,
  type FieldSpec,
  type NamedSpec,
  type SchemaSpec,
  type TableSpec,
} from './random-schema';
import { hostileText, quoted, TYPES, type TypeName } from './random-values';
import { doubleQuoted } from './round-trip';

/** What an edited schema remembers. `origin` is a part's place in its list before the edits. */
export type Edited<Part> = Part & {
  origin?: number;
  derived?: boolean;
  checked?: boolean;
  valueOrigins?: (string | undefined)[];
};

interface Choice {
  random: Random;
  maker: SchemaMaker;
  spec: SchemaSpec;
  table: TableSpec;
  field: Edited<FieldSpec>;
  enumeration: Edited<EnumSpec> | undefined;
}

const LIMITS = ['min', 'max', 'minLength', 'maxLength', 'pattern'];
const WIDER: Partial<Record<TypeName, TypeName[]>> = {
  ':int16': [':int32', '%', ':float', '$'],
  ':int32': ['%', '$', ':float'],
  ':decimal(8,2)': ['$', ':float'],
  ':date': ['#', ':timestamptz'],
  '#': [':timestamptz'],
  '?': [':int16'],
  '': ['*'],
};

const fieldsOf = (spec: SchemaSpec) => spec.tables.flatMap(({ fields }) => fields);
const typesOf = (spec: SchemaSpec): NamedSpec[] => [...spec.enums, ...spec.tables];

function removeFields(spec: SchemaSpec, goes: (field: FieldSpec) => boolean) {
  const gone = new Set(fieldsOf(spec).filter(goes));
  if (gone.size === 0) return;
  for (const table of spec.tables) {
    table.fields = table.fields.filter((field) => !gone.has(field));
    table.keyLength = Math.min(table.keyLength, table.fields.length);
    for (const lists of ['indexes', 'uniques'] as const)
      table[lists] = table[lists].filter((list) => !list.some((field) => gone.has(field)));
  }
  spec.tables = spec.tables.filter(({ fields }) => fields.length > 0);
  removeFields(spec, ({ reference }) => gone.has(reference?.field as FieldSpec));
}

function retype({ random, maker }: Choice, field: FieldSpec, change: Partial<FieldSpec>) {
  const hadDefault = field.default !== undefined;
  Object.assign(field, { type: undefined, enum: undefined, reference: undefined, default: undefined }, change);
  delete field.annotations.defaultSql;
  if (random.oneIn(2)) for (const limit of LIMITS) delete field.annotations[limit];
  if (hadDefault && !field.reference) field.default = maker.sample(field);
}

/** Each part takes the name of the next; the last takes that of the first, or a new one. */
function passNames({ random, maker, spec }: Choice, siblings: NamedSpec[]) {
  const parts: Edited<NamedSpec>[] = random.shuffled(siblings).slice(0, 1 + random.below(3));
  const names = [
    ...parts.map(({ name }) => name),
    random.oneIn(2) ? parts[0].name : maker.name(siblings, spec.snakeCase),
  ];
  parts.forEach((part, index) => Object.assign(part, { name: names[index + 1], derived: false }));
}

function editValues(choice: Choice, edit: (values: { value: string; origin?: string }[], fresh: string) => unknown) {
  const { random, maker, spec, enumeration } = choice;
  if (!enumeration) return;
  const values = enumeration.values.map((value, index) => ({ value, origin: enumeration.valueOrigins?.[index] }));
  edit(values, `v${random.below(100)}${random.pick(['', "'", '"', '\\', ' é', ','])}`);
  enumeration.values = values.map(({ value }) => value);
  enumeration.valueOrigins = values.map(({ origin }) => origin);
  for (const field of fieldsOf(spec))
    if (field.enum === enumeration && values.length > 0 && (field.default || random.oneIn(4)))
      field.default = maker.sample(field);
}

function toggle({ annotations }: NamedSpec, name: string, value: string) {
  if (name in annotations) delete annotations[name];
  else annotations[name] = value;
}

function toggleList({ random, table }: Choice, lists: FieldSpec[][]) {
  if (lists.length > 0 && random.oneIn(2)) lists.pop();
  else lists.push(random.shuffled(table.fields).slice(0, 1 + random.below(2)));
}

const EDITS: ((choice: Choice) => unknown)[] = [
  ({ spec }) => (spec.snakeCase = !spec.snakeCase),
  ({ spec, random }) => (spec.tables = random.shuffled(spec.tables)),
  (choice) => passNames(choice, typesOf(choice.spec)),
  (choice) => passNames(choice, choice.spec.tables),
  (choice) => passNames(choice, choice.table.fields),
  (choice) => passNames(choice, choice.table.fields),
  ({ spec, random }) =>
    toggle(random.pick([...typesOf(spec), ...fieldsOf(spec)]), 'description', quoted(`x${hostileText(random)}`)),

  ({ spec, maker, random }) => {
    const tables = random.list(1 + random.below(2), () => spec.tables[spec.tables.push(maker.tableWithKey(spec)) - 1]);
    for (const table of [...tables, ...tables]) table.fields.push(maker.field(spec, table));
  },
  ({ spec, table }) => removeFields(spec, (field) => table.fields.includes(field)),
  ({ spec, table, maker }) => {
    removeFields(spec, (field) => table.fields.includes(field));
    spec.enums.push({ ...maker.enumeration(spec), name: table.name });
  },
  (choice) => toggleList(choice, choice.table.indexes),
  (choice) => toggleList(choice, choice.table.uniques),
  ({ table, random }) => (table.fields = random.shuffled(table.fields)),
  ({ table }) => (table.keyLength = table.keyLength === 1 ? Math.min(2, table.fields.length) : 1),
  ({ table, random }) => {
    table.fields.unshift({ name: 'Key', annotations: {}, type: random.pick(['%', ':int32', ':uuid'] as const) });
    table.keyLength = 1;
  },
  ({ table }) => toggle(table.fields[0], 'generated', 'false'),

  ({ spec, table, maker }) => table.fields.push(maker.field(spec, table)),
  ({ spec, table, maker }) => table.fields.push(maker.field(spec, table)),
  ({ spec, field }) => removeFields(spec, (other) => other === field),
  ({ field }) => (field.required = !field.required),
  ({ field }) => (field.unique = !field.unique),
  ({ field }) => (field.checked = !field.checked),
  ({ field, maker }) => (field.default = field.default || field.reference ? undefined : maker.sample(field)),
  ({ field }) => field.type === '' && !field.array && toggle(field, 'defaultSql', "upper('x')"),
  ({ field, random }) => toggle(field, random.pick(LIMITS), String(random.below(3))),
  ({ field, random }) => toggle(field, random.pick(['onDelete', 'onUpdate']), 'no action'),
  (choice) => retype(choice, choice.field, { type: choice.random.pick(TYPES) }),
  (choice) => retype(choice, choice.field, { ...choice.field, default: undefined, array: !choice.field.array }),
  (choice) => choice.enumeration && retype(choice, choice.field, { enum: choice.enumeration }),
  ...[({ field }: Choice) => field, ({ table }: Choice) => table.fields[0]].map((pick) => (choice: Choice) => {
    const field = pick(choice);
    retype(choice, field, { type: choice.random.pick(WIDER[field.type!] ?? ['']) });
  }),
  (choice) => {
    const table = choice.random.pick(choice.spec.tables);
    retype(choice, choice.field, { reference: { marker: '~', table, field: choice.random.pick(table.fields) } });
  },
  ...[false, true].map((isNew) => ({ spec, random }: Choice) => {
    const references = fieldsOf(spec).flatMap(({ reference }) => reference ?? []);
    if (references.length === 0) return;
    const { table, field: old } = random.pick(references);
    if (isNew) {
      table.fields.unshift({ name: 'Moved', annotations: {}, type: random.pick(['%', ':uuid'] as const) });
      table.keyLength = 1;
    }
    const field = isNew ? table.fields[0] : random.pick(table.fields);
    for (const reference of references) if (reference.field === old) reference.field = field;
    if (random.oneIn(3)) removeFields(spec, (other) => other === old);
  }),

  ({ spec, maker }) => spec.enums.push(maker.enumeration(spec)),
  (choice) => {
    const { spec, enumeration, maker, random } = choice;
    if (!enumeration) return;
    for (const field of fieldsOf(spec)) if (field.enum === enumeration) retype(choice, field, { type: '' });
    spec.enums = spec.enums.filter((other) => other !== enumeration);
    if (random.oneIn(2)) spec.tables.push({ ...maker.tableWithKey(spec), name: enumeration.name });
  },
  (choice) =>
    editValues(choice, (values, value) => values.splice(choice.random.below(values.length + 1), 0, { value })),
  (choice) => editValues(choice, (values) => values.splice(choice.random.below(values.length), 1)),
  (choice) => editValues(choice, (values) => values.reverse()),
  (choice) => editValues(choice, (values, value) => (choice.random.pick(values).value = value)),
  (choice) =>
    editValues(choice, (values) => {
      const [a, b] = [choice.random.pick(values), choice.random.pick(values)];
      [a.value, b.value] = [b.value, a.value];
    }),
];

const derivedName = ({ reference, enum: enumeration }: FieldSpec) =>
  reference ? reference.table.name + reference.field.name : enumeration?.name;

/** Raw SQL that every row passes. It names columns, and the first value of an enum, as they are called now. */
function writeCheck(spec: SchemaSpec, table: TableSpec) {
  const terms = (table.fields as Edited<FieldSpec>[])
    .filter(({ checked }) => checked)
    .map((field) => {
      const column = doubleQuoted(spec.snakeCase ? snakeCase(field.name) : field.name);
      const value = field.array ? undefined : field.enum?.values[0];
      return value === undefined ? `length(${column}::text) >= 0` : `${column} >= '${value.replaceAll("'", "''")}'`;
    });
  if (terms.length > 0) table.annotations.check = quoted(terms.join(' AND '));
  else delete table.annotations.check;
}

/** Keeps the edit only if the schema still compiles. */
async function attempt(spec: SchemaSpec, edit: (copy: SchemaSpec) => unknown) {
  const copy = structuredClone(spec);
  edit(copy);
  const fields: Edited<FieldSpec>[] = fieldsOf(copy);
  for (let depth = 0; depth < 4; depth++)
    for (const field of fields) if (field.derived) field.name = derivedName(field) ?? field.name;
  for (const table of copy.tables) writeCheck(copy, table);
  return fields.length > 0 && (await analyze(printSchema(copy, { records: false }))).schema ? copy : spec;
}

/** Names some fields as `{Author` and `~Genre` would, and puts some under a raw check, now and after each edit. */
export const readyForEdits = (spec: SchemaSpec, random: Random) =>
  attempt(spec, (copy) => {
    for (const field of fieldsOf(copy) as Edited<FieldSpec>[]) {
      field.derived = !!derivedName(field) && random.oneIn(2);
      field.checked = random.oneIn(6);
    }
  });

/** A copy with a few random edits, and with the `was@` hints that a user would have to write for them. */
export async function randomlyEdited(old: SchemaSpec, random: Random) {
  let spec = structuredClone(old);
  for (const parts of [spec.enums, spec.tables, ...spec.tables.map(({ fields }) => fields)])
    parts.forEach((part, origin) => Object.assign(part, { origin }));
  for (const enumeration of spec.enums as Edited<EnumSpec>[]) enumeration.valueOrigins = [...enumeration.values];
  for (let edits = 1 + random.below(7); edits > 0; edits--) {
    spec = await attempt(spec, (copy) => {
      const table = random.pick(copy.tables);
      const [field, enumeration] = [random.pick(table.fields), copy.enums.length ? random.pick(copy.enums) : undefined];
      random.pick(EDITS)({ random, maker: new SchemaMaker(random), spec: copy, table, field, enumeration });
    });
  }
  return { spec, hints: hintsFor(old, spec) };
}

function hintsFor(old: SchemaSpec, spec: SchemaSpec) {
  const before = <Part>(olds: Part[], part: Edited<Part> | undefined) => olds[part?.origin ?? -1] as Part | undefined;
  const hint = (was: NamedSpec | undefined, ...path: NamedSpec[]) =>
    was && was.name !== path.at(-1)!.name
      ? `${path.map(({ name }) => typedName(name)).join('.')}.was@ ${quoted(was.name)}\n`
      : '';
  let hints = '';
  for (const enumeration of spec.enums as Edited<EnumSpec>[]) {
    hints += hint(before(old.enums, enumeration), enumeration);
    enumeration.values.forEach((value, index) => {
      const was = enumeration.valueOrigins?.[index] ?? value;
      if (was !== value) hints += `${typedName(enumeration.name)}.was@ {${quoted(value)}: ${quoted(was)}}\n`;
    });
  }
  for (const table of spec.tables) {
    const oldTable = before(old.tables, table);
    hints += hint(oldTable, table);
    for (const field of table.fields as Edited<FieldSpec>[]) {
      const was = oldTable && before(oldTable.fields, field);
      const target =
        field.reference && before(before(old.tables, field.reference.table)?.fields ?? [], field.reference.field);
      const source = target ?? before(old.enums, field.enum);
      const follows = field.derived && source && source === (was?.reference?.field ?? was?.enum);
      if (!follows) hints += hint(was, table, field);
    }
  }
  return hints;
}

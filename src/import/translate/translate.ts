import { POSTGRES } from '../../emit/postgres/dialect';
import { planTables } from '../../emit/sql/plan';
import type { Enum, Schema } from '../../schema/model';
import { show } from '../../syntax/problem';
import { baseOf, type DumpEnum, type DumpTable } from '../database';
import { changed, leftOut, Notes } from '../notes';
import type { Session } from '../read/session';
import { spellSqlType } from '../sql/type-names';
import { applyChecks } from './checks';
import { applyIndexes } from './constraints';
import { applyDefault } from './defaults';
import type { Refusals, Translation } from './draft';
import { nameTypes, suitsSnakeCase } from './names';
import { typeFields } from './references';
import { reportSequences } from './sequences';
import { draftTable } from './tables';

/** The schema that is nearest to what a script leaves behind, with a note for each difference. */
export function translate(session: Session, refusals: Refusals): { schema: Schema; translation: Translation } {
  const notes = new Notes();
  const types = keptTypes(session, refusals, notes);
  const isSnakeCase = suitsSnakeCase(types);
  const names = nameTypes(types, isSnakeCase, notes);
  const enums = new Map<DumpEnum, Enum>();
  const translation: Translation = {
    notes,
    refusals,
    typeOf: (name) => session.typeOf(name),
    enums,
    tables: new Map(),
    prefersText: prefersText(types),
    keptConstraints: [],
  };
  for (const type of types) {
    const named = names.get(type);
    if (named && type.kind === 'enum') enums.set(type, { ...named, values: type.values });
    if (named && type.kind === 'table') translation.tables.set(type, draftTable(translation, type, named, isSnakeCase));
  }
  typeFields(translation);
  for (const table of translation.tables.values()) {
    const fields = [...table.fields.values()];
    for (const field of fields) applyDefault(translation, field);
    applyIndexes(translation, table);
    applyChecks(translation, table);
    table.model.records = table.rows.map((_, row) => fields.map(({ cells }) => cells[row] ?? null));
  }
  reportSequences(translation, session);
  const schema: Schema = {
    enums: [...enums.values()],
    tables: [...translation.tables.values()].map(({ model }) => model),
    ...(isSnakeCase && { naming: 'snake_case' }),
    annotations: [],
  };
  reportConstraintNames(translation, schema);
  return { schema, translation };
}

function keptTypes({ objects }: Session, { parts }: Refusals, notes: Notes): (DumpTable | DumpEnum)[] {
  return objects.flatMap((object) => {
    const { span, name } = object;
    if (object.dropped) return [];
    if (object.kind === 'domain') {
      const message = `The domain ${show(name)} is written out wherever it is used, as ${spellSqlType(object.base)}.`;
      notes.add(changed(span, message));
    }
    if (object.kind !== 'enum' && (object.kind !== 'table' || object.partitionOf)) return [];
    const obstacle =
      object.kind === 'table'
        ? object.temporary && 'it is temporary'
        : object.values.length === 0 && 'it has no values';
    const why = obstacle || parts.get(object);
    if (why === undefined) return object;
    notes.add(leftOut(span, `The ${object.kind} ${show(name)}`, why));
    return [];
  });
}

function prefersText(types: readonly (DumpTable | DumpEnum)[]): boolean {
  let lead = 0;
  for (const type of types) {
    for (const column of type.kind === 'table' ? type.columns.values() : []) {
      const { name } = baseOf(column.type);
      lead += Number(name === 'text') - Number(name === 'varchar');
    }
  }
  return lead >= 0;
}

function reportConstraintNames({ keptConstraints, notes }: Translation, schema: Schema): void {
  const derived = new Set(
    [...planTables(schema, POSTGRES)].flatMap(({ primaryKey, constraints, indexes }) =>
      [primaryKey, ...constraints, ...indexes].map((part) => part?.name),
    ),
  );
  for (const { name, isNamed, span } of keptConstraints) {
    if (isNamed && !derived.has(name))
      notes.addOnce(changed(span, 'This constraint or index gets the name that CTS derives for it.'));
  }
}

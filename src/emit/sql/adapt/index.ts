import { qualifiedName } from '../../../catalog/lower/context';
import type { Subject } from '../../../schema/locate';
import type { Schema } from '../../../schema/model';
import { definitionOfSql } from '../../../sql/definitions';
import { nameKey } from '../../../sql/names';
import { show, type Severity } from '../../../syntax/problem';
import type { Report } from '../../target';
import { Expressions } from '../translate';
import { TableContext, type Abilities } from './context';
import { TableAdapter } from './table';

export type { Abilities };

export interface Adapted {
  readonly schema: Schema;
  /** Takes parts of the adapted schema for its subjects. */
  readonly report: Report;
}

const SILENT: Report = { error: () => undefined, warning: () => undefined };

/** A version 2 schema cut down to what a database has, with its expressions translated. All that is lost is reported. */
export function adapt(schema: Schema, abilities: Abilities, report = SILENT): Adapted {
  if (schema.version !== 2) return { schema, report };
  const { extensions = [], statements = [], ...rest } = schema;
  const { database } = abilities;
  for (const extension of extensions)
    report.warning(
      'unsupported',
      { extension },
      `${database} lacks Postgres's extensions, so ${show(extension)} is left out.`,
      'What needs it is reported at its own place.',
    );
  for (const statement of statements.keys())
    report.warning(
      'unsupported',
      { statement },
      `SQL lines are for Postgres, so the script for ${database} leaves this statement out.`,
      `If ${database} needs its like, run that after the script.`,
    );

  const created = statements
    .map(definitionOfSql)
    .flatMap((made) => (made?.action === 'create' ? (made.address ?? []) : []));
  const functions = new Set(created.filter(({ kind }) => kind === 'FUNCTION').map(({ name }) => name));
  const relations = new Set(created.filter(({ kind }) => /TABLE$|VIEW$/.test(kind)).map(nameKey));
  const tables = schema.tables.filter((table) => !table.external || !relations.has(nameKey(qualifiedName(table))));
  const takenNames = new Set(tables.flatMap((table) => abilities.spacesOf(table.sqlName, 'table', table) ?? []));
  const originals = new Map<unknown, unknown>();
  const adapters = tables.map((table) => {
    const expressions = new Expressions(table, abilities.words, { enums: schema.enums, functions });
    return new TableAdapter(new TableContext(table, abilities, expressions, takenNames, report), originals);
  });
  const targets = new Map(adapters.map(({ table }) => [table.name, table]));
  for (const adapter of adapters) adapter.finish(targets);
  const enums = schema.enums.map((type) => {
    const copy = { ...type };
    delete copy.namespace;
    return copy;
  });
  return { schema: { ...rest, enums, tables: [...targets.values()] }, report: aboutOriginals(report, originals) };
}

function aboutOriginals(report: Report, originals: ReadonlyMap<unknown, unknown>): Report {
  const originalOf = (subject: Subject): Subject =>
    (originals.get(subject) ??
      Object.fromEntries(Object.entries(subject).map(([key, part]) => [key, originals.get(part) ?? part]))) as Subject;
  const reporter =
    (severity: Severity): Report[Severity] =>
    (code, subject, message, hint) =>
      report[severity](code, originalOf(subject), message, hint);
  return { error: reporter('error'), warning: reporter('warning') };
}

import type { Field } from '../../schema/model';
import { quoteName, quoteQualified, quoteText } from '../../sql/quote';
import type { SqlObject, Table } from '../model';
import type { DerivedNames } from '../names';
import { postgresNow } from './literal';

/** A trigger, and a function of the same name for it to call. */
export function setOnUpdate(table: Table, fields: readonly Field[], names: DerivedNames): SqlObject[] {
  const name = { schema: table.schema, name: names.numbered(table, [], 'on_update') };
  const on = { schema: table.schema, name: table.name };
  const assignments = fields.map((field) => `NEW.${quoteName(field.sqlName)} := ${postgresNow(field)};`);
  const body = `BEGIN ${assignments.join(' ')} RETURN NEW; END`;
  const call = `${quoteQualified(name)}()`;
  const common = { action: 'create', mentions: [], origin: fields[0] } as const;
  return [
    {
      ...common,
      address: { kind: 'FUNCTION', ...name, signature: '()' },
      needs: [],
      sql: `CREATE FUNCTION ${call} RETURNS trigger LANGUAGE plpgsql AS ${quoteText(body)}`,
    },
    {
      ...common,
      address: { kind: 'TRIGGER', ...name, on },
      needs: [
        { space: 'relation', ...on },
        { space: 'function', ...name },
      ],
      sql: `CREATE TRIGGER ${quoteName(name.name)} BEFORE UPDATE ON ${quoteQualified(on)} FOR EACH ROW EXECUTE FUNCTION ${call}`,
    },
  ];
}

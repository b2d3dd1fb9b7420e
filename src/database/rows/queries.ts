// Each query gives `count` and `example` for the rows that would stop one step.
import type { Column, ForeignKey, Index, IndexElement, Key } from '../../catalog/model';
import type { Changes, TableChange } from '../../migrate/changes/model';
import { namesOfPart } from '../../migrate/changes/table-parts';
import { byName } from '../../migrate/pairs';
import type { BlockingRows } from '../../migrate/step';
import { enclose, quoteName, quotePath, quoteText } from '../../sql/quote';
import { KEY, showValues, CannotPreview, type Preview } from './preview';

/** Comparing each row with each other may take longer than anyone waits. */
const EXCLUSION_TIMEOUT = '30s';

/** Statements, the last of which gives the result. */
export function queryFor(rows: BlockingRows, preview: Preview, changes: Changes): string {
  const change = preview.changeOf(rows.table);
  if (!change || rows.that === 'are in no partition') throw new CannotPreview();
  const shown = (names: readonly string[]): string => exampleOf(change, names);
  if (rows.that === 'exist') return tally(`${preview.rows(change, [], false)} t`, shown([]));
  if (rows.that === 'do not convert') return unconverted(change, rows.column, preview, changes);
  if (rows.that !== 'violate')
    return tally(
      `${preview.rows(change, [rows.column.name], false)} t WHERE num_nulls(${quoteName(rows.column.name)}) = 1`,
      shown([]),
    );
  const { part } = rows;
  const names = namesOfPart(part);
  const source = preview.rows(change, names, part.kind !== 'check' || part.noInherit === true);
  if (part.kind === 'check')
    return tally(`${source} t WHERE NOT ${preview.imitated(enclose(part.expression))}`, shown(names));
  if (part.kind === 'foreign key') return tally(`${source} t WHERE ${isOrphan(part, preview, changes)}`, shown(names));
  const items = part.elements.map((element, index) => `${preview.imitated(itemOf(element))} AS item_${index}`);
  const where = part.where === undefined ? '' : ` WHERE ${preview.imitated(enclose(part.where))}`;
  const indexed = `(SELECT ${KEY}, ${shown(names)} AS example, ${items.join(', ')} FROM ${source} t${where})`;
  return part.kind === 'exclusion' || ('withoutOverlaps' in part && part.withoutOverlaps)
    ? conflicts(indexed, part)
    : duplicates(indexed, part);
}

/** A row's key, and the values that matter. */
function exampleOf({ old, new: table, columns }: TableChange, names: readonly string[]): string {
  const [key] = old.constraints;
  const oldNames = key?.kind === 'primary key' ? key.elements.map(({ column }) => column) : [];
  const keyNames = columns.kept.filter((each) => oldNames.includes(each.old.name)).map((each) => each.new.name);
  const others = table.columns.map(byName).filter((name) => names.includes(name) && !keyNames.includes(name));
  return `concat_ws(', ', t.${KEY}, ${showValues(others.map((name) => [name, `t.${quoteName(name)}`]))})`;
}

const tally = (from: string, example: string): string =>
  `SELECT count(*) AS count, min(${example}) AS example FROM ${from}`;

function itemOf({ column, expression = '', collation }: IndexElement): string {
  return (
    (column === undefined ? enclose(expression) : quoteName(column)) +
    (collation === undefined ? '' : ` COLLATE ${collation}`)
  );
}

function duplicates(indexed: string, { elements, nullsNotDistinct }: Key | Index): string {
  const items = elements.map((_, index) => `item_${index}`).join(', ');
  const where = nullsNotDistinct ? '' : ` WHERE num_nulls(${items}) = 0`;
  return `SELECT coalesce(sum(count), 0) AS count, min(example) AS example
    FROM (SELECT count(*), min(example) AS example FROM ${indexed} t${where} GROUP BY ${items} HAVING count(*) > 1) t`;
}

function conflicts(indexed: string, { elements }: Key | Index): string {
  const tests = elements.map(
    ({ operator }, index) =>
      `a.item_${index} ${operator ?? (index === elements.length - 1 ? '&&' : '=')} b.item_${index}`,
  );
  return `SET LOCAL statement_timeout = '${EXCLUSION_TIMEOUT}';
    WITH t AS (SELECT row_number() OVER () AS place, * FROM ${indexed} t)
    ${tally(`t a WHERE EXISTS (SELECT FROM t b WHERE a.place <> b.place AND ${tests.join(' AND ')})`, 'example')}`;
}

function isOrphan(key: ForeignKey, preview: Preview, { match }: Changes): string {
  if (key.hasPeriod) throw new CannotPreview();
  const columns = key.columns.map((name) => `t.${quoteName(name)}`);
  const isChecked = `num_nulls(${columns.join(', ')}) ${key.matchFull ? `< ${columns.length}` : '= 0'}`;
  const change = preview.changeOf(key.target);
  // A new table has no rows.
  if (!change && match.tableNamed.new(key.target)) return isChecked;
  const target = change ? preview.rows(change, key.targetColumns, true) : quotePath(key.target);
  const tests = key.targetColumns.map((name, index) => `p.${quoteName(name)} = ${columns[index]}`);
  return `${isChecked} AND NOT EXISTS (SELECT FROM ${target} p WHERE ${tests.join(' AND ')})`;
}

/**
 * A value is assigned to a variable, since a cast would cut a text that is too long where the step refuses it. Catching
 * an error for each row is slow, so that is done only after all at once have failed.
 */
function unconverted(change: TableChange, column: Column, preview: Preview, changes: Changes): string {
  const pair = change.columns.kept.find((each) => each.new === column);
  if (!pair) throw new CannotPreview();
  const { item, array, domains } = changes.types.new.resolve(column.type);
  const name = quoteName(column.name);
  const source = `${preview.before(change, [pair], false)} t`;
  const checks = [
    domains.length > 0 ? `PERFORM CAST(cts_value AS ${preview.type(column.type)});` : '',
    column.notNull && !pair.fillsNulls ? 'IF num_nulls(cts_value) = 1 THEN RAISE not_null_violation; END IF;' : '',
  ].join(' ');
  const rows = `FROM ${source}${domains.some(({ notNull }) => notNull) ? '' : ` WHERE num_nulls(${name}) = 0`}`;
  const failure = 'data_exception OR integrity_constraint_violation';
  const body = `DECLARE cts_value ${preview.type(item.spelling)}${array ? '[]' : ''}; cts_row record; cts_count bigint := 0; cts_example text := '';
    BEGIN
      BEGIN
        FOR cts_row IN SELECT ${preview.converted(pair)} AS value ${rows} LOOP cts_value := cts_row.value; ${checks} END LOOP;
      EXCEPTION WHEN ${failure} THEN
        FOR cts_row IN SELECT ${name} AS value, ${exampleOf(change, [column.name])} AS example ${rows} LOOP
          BEGIN
            cts_value := (SELECT ${preview.converted(pair)} FROM (SELECT cts_row.value AS ${name}) t); ${checks}
          EXCEPTION WHEN ${failure} THEN
            cts_count := cts_count + 1;
            IF cts_count = 1 THEN cts_example := cts_row.example; END IF;
          END;
        END LOOP;
      END;
      PERFORM set_config('cts.count', cts_count::text, true), set_config('cts.example', cts_example, true);
    END`;
  return `DO ${quoteText(body)}; SELECT current_setting('cts.count') AS count, current_setting('cts.example') AS example`;
}

import type { Catalog, Constraint, Index, Table } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { nameParts } from '../replay/tables/indexes';
import { columnsIn } from '../replay/text/expressions';
import type { Draft } from './draft';

/** Tells whether any SQL in the catalog may refer to a name, even in a string or a function's body. */
export function mentionsIn({ objects, tables, domains }: Catalog): (name: string) => boolean {
  const texts = [
    ...objects.flatMap(({ sql, followUps = [] }) => [sql, ...followUps.map(({ set }) => set)]),
    ...domains.map((domain) => domain.default),
    ...tables.flatMap(({ columns, constraints, inherits, settings = [] }) => [
      ...columns.map((column) => column.default),
      ...constraints.map((constraint) => (constraint.kind === 'check' ? constraint.expression : '')),
      // A check is matched with its parent's by name.
      ...constraints.map(({ kind, name }) => (inherits && kind === 'check' ? name : '')),
      ...settings.map(({ set }) => set),
    ]),
  ];
  const all = texts.join('\n').toLowerCase();
  const words = new Set(all.match(/\w+/g));
  return (name) => (/^\w+$/.test(name) ? words.has(name.toLowerCase()) : all.includes(name.toLowerCase()));
}

function stemOf(part: Constraint | Index): [columns: readonly string[], suffix: string] {
  if (part.kind === 'foreign key') return [part.columns, 'fkey'];
  if (part.kind !== 'check') return nameParts(part);
  const columns = columnsIn(part.expression);
  return [columns.length === 1 ? columns : [], 'check'];
}

/** The parts of a table whose names need not be said: they are those that would be derived, or are not wanted. */
export function unnamedParts({ keepsName, formOf }: Draft, table: Table): Set<Constraint | Index> {
  const earlier = new Set<string>();
  const isUnnamed = (part: Constraint | Index): boolean => {
    if (!keepsName(part)) return true;
    // A comment names what it is on.
    if (part.comment !== undefined || formOf(part) > 0) return false;
    const [columns, suffix] = stemOf(part);
    const choice = (number: number): string =>
      postgresChoice(table.name, columns.length > 0 ? columns.join('_') : undefined, `${suffix}${number || ''}`);
    let number = 0;
    while (earlier.has(choice(number))) number++;
    earlier.add(part.name);
    return part.name === choice(number);
  };
  return new Set([...table.constraints, ...table.indexes].filter(isUnnamed));
}

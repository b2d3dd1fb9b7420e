import type { Constraint, ForeignKey, Index, Key, Table } from '../../catalog/model';
import type { Deferral } from '../../schema/model';
import { quote, spellName } from '../../syntax/quoting';
import type { Draft } from './draft';
import { fieldList, spellElement, spellExpression } from './expressions';
import type { Annotation } from './lines';
import { spellClause } from './values';

const ANNOTATIONS = {
  'primary key': 'primaryKey',
  unique: 'unique',
  exclusion: 'exclude',
  check: 'check',
  'foreign key': 'foreignKey',
} as const;

type Words = (string | false | undefined)[];

/** Whether an annotation of a table can say all of it. */
export function fitsAnnotation({ lookup, names }: Draft, part: Constraint | Index): boolean {
  if (part.kind === 'check') return !part.notEnforced;
  if (part.kind !== 'foreign key') return part.kind === 'index' || !part.withoutOverlaps;
  const target = lookup.table(part.target);
  // Postgres makes no table unlogged that a logged one refers to, so such a key must come after both are.
  const isLogged = !target?.settings?.some(({ key }) => key === 'unlogged');
  return target !== undefined && names.types.has(target) && isLogged && !part.notEnforced && !part.hasPeriod;
}

export function constraintAnnotation(
  draft: Draft,
  table: Table,
  part: Constraint | Index,
  isNamed: boolean,
): Annotation {
  const words =
    part.kind === 'check'
      ? [spellExpression(draft, table, part.expression), part.noInherit && 'no inherit', part.notValid && 'not valid']
      : part.kind === 'foreign key'
        ? foreignKeyWords(draft, table, part)
        : indexWords(draft, table, part);
  const name = isNamed && `${/^[a-z_]\w*$/i.test(part.name) ? part.name : quote(part.name)}:`;
  const kind =
    part.kind !== 'index'
      ? ANNOTATIONS[part.kind]
      : !part.unique
        ? 'index'
        : part.where && part.elements.every(({ column }) => column)
          ? 'unique'
          : 'uniqueIndex';
  return [kind, spellClause([name, ...words].filter(Boolean).join(' '))];
}

function deferral(deferrable: Deferral | undefined): string | undefined {
  return deferrable && (deferrable === 'deferred' ? 'deferrable initially deferred' : 'deferrable');
}

function indexWords(draft: Draft, table: Table, index: Key | Index): Words {
  const { kind, elements, method = 'btree', include, nullsNotDistinct, parameters, where } = index;
  return [
    elements.map((element) => spellElement(draft, table, element)).join(', '),
    method !== (kind === 'exclusion' ? 'gist' : 'btree') && `using ${method}`,
    include && `include (${fieldList(draft, table, include)})`,
    nullsNotDistinct && 'nulls not distinct',
    parameters && `with (${parameters.join(', ')})`,
    where && `where ${spellExpression(draft, table, where)}`,
    kind !== 'index' && deferral(index.deferrable),
  ];
}

export function keyColumns({ constraints: [key] }: Table): string[] {
  return key?.kind === 'primary key' ? key.elements.map(({ column = '' }) => column) : [];
}

export function refersToKey({ targetColumns }: ForeignKey, target: Table): boolean {
  return keyColumns(target).join('\0') === targetColumns.join('\0');
}

function foreignKeyWords(draft: Draft, table: Table, key: ForeignKey): Words {
  const { columns, targetColumns, matchFull, onDelete, setColumns, onUpdate, deferrable, notValid } = key;
  const target = draft.lookup.table(key.target) ?? table;
  const listed = columns.length === 1 && refersToKey(key, target) ? '' : `(${fieldList(draft, target, targetColumns)})`;
  return [
    `${fieldList(draft, table, columns)} references ${spellName(draft.names.types.get(target) ?? '')}${listed}`,
    matchFull && 'match full',
    onDelete !== 'no action' && `on delete ${onDelete}`,
    setColumns && `(${fieldList(draft, table, setColumns)})`,
    onUpdate !== 'no action' && `on update ${onUpdate}`,
    deferral(deferrable),
    notValid && 'not valid',
  ];
}

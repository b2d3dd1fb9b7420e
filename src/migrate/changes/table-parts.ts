import type { Key, Index, Table } from '../../catalog/model';
import { namesIn } from '../../sql/lexer';
import { useOfName, usesOf } from './expressions';
import type { TablePart } from './model';

export function partsOf({ constraints, indexes }: Table): TablePart[] {
  return [...constraints, ...indexes];
}

export function isUnique(part: TablePart): part is Key | Index {
  return part.kind === 'index' ? part.unique : part.kind === 'primary key' || part.kind === 'unique';
}

/** The columns that it lists. Those in its expressions do not count, except the one whose limits a check holds. */
export function listedColumns(part: TablePart): readonly string[] {
  if (part.kind === 'check') return part.column === undefined ? [] : [part.column];
  if (part.kind === 'foreign key') return part.columns;
  return [...part.elements.flatMap(({ column }) => column ?? []), ...(part.include ?? [])];
}

export function expressionsOf(part: TablePart): string[] {
  if (part.kind === 'check') return [part.expression];
  if (part.kind === 'foreign key') return [];
  return [...part.elements.map(({ expression }) => expression), part.where].filter((sql) => sql !== undefined);
}

/** Its columns, among the other names in its expressions. */
export function namesOfPart(part: TablePart): readonly string[] {
  const isLimit = part.kind === 'check' && part.column !== undefined;
  return [...listedColumns(part), ...(isLimit ? [] : expressionsOf(part).flatMap(namesIn))];
}

export function usesOfPart(part: TablePart): string[] {
  const elements = 'elements' in part ? part.elements : [];
  return [
    ...expressionsOf(part).flatMap(usesOf),
    ...elements.flatMap(({ collation, operatorClass, operator }) => [
      ...useOfName(collation),
      ...useOfName(operatorClass),
      ...usesOf(operator),
    ]),
  ];
}

/** The columns of a key or a unique index that a foreign key could depend on. */
export function uniqueColumns(part: TablePart): string[] | undefined {
  if (!isUnique(part) || expressionsOf(part).length > 0) return undefined;
  return part.elements.flatMap(({ column }) => column ?? []);
}

/** Whether Postgres may take a partition's own key or index for one of these copies of its parent's. */
export function mayPassFor(part: TablePart, copies: readonly TablePart[]): boolean {
  const outline = (each: TablePart): string | false =>
    'elements' in each && JSON.stringify([isUnique(each), each.method, !each.where, listedColumns(each)]);
  return 'elements' in part && copies.some((copy) => outline(copy) === outline(part));
}

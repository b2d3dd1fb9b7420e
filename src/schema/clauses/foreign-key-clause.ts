import type { Deferral, ForeignKeyConstraint } from '../model';
import type { Draft } from '../symbols';
import type { Cursor, Word } from './cursor';
import { readDeferral, readName, readTail, type Places } from './tail';

type Action = ForeignKeyConstraint['onDelete'];

export interface ForeignKeyClause {
  readonly name: Word | undefined;
  readonly fields: readonly Word[];
  readonly table: Word;
  /** Absent for the table's key. */
  readonly targetFields?: readonly Word[];
  readonly onUpdate: Action;
  readonly onDelete: Action;
  readonly setFields?: readonly Word[];
  readonly matchFull?: boolean;
  readonly deferrable?: Deferral | undefined;
  readonly places: Places<'match' | 'onUpdate' | 'onDelete' | 'deferrable' | 'notValid'>;
}

const ACTIONS: readonly Action[] = ['cascade', 'restrict', 'set null', 'set default', 'no action'];

export function readForeignKey(cursor: Cursor): ForeignKeyClause {
  const field = (): Word => cursor.name('a field');
  const name = readName(cursor);
  const fields = cursor.sees('(') ? cursor.listInParentheses(field) : cursor.list(field);
  cursor.expect('references');
  const clause: Draft<ForeignKeyClause> = {
    name,
    fields,
    table: cursor.name('a table'),
    onUpdate: 'no action',
    onDelete: 'no action',
    places: {},
  };
  if (cursor.sees('(')) clause.targetFields = cursor.listInParentheses(field);
  clause.places = readTail(cursor, {
    match: () => cursor.take('match') && (clause.matchFull = cursor.expect('full', 'simple') === 'full'),
    onUpdate: () => cursor.take('on update') && (clause.onUpdate = cursor.expect(...ACTIONS)),
    onDelete: () => {
      if (!cursor.take('on delete')) return;
      clause.onDelete = cursor.expect(...ACTIONS);
      if (clause.onDelete.startsWith('set') && cursor.sees('(')) clause.setFields = cursor.listInParentheses(field);
    },
    deferrable: () => (clause.deferrable = readDeferral(cursor) ?? clause.deferrable),
    notValid: () => cursor.take('not valid'),
  });
  return clause;
}

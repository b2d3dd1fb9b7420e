import type { EnumType, Part, Table } from '../../catalog/model';
import type { Notes } from '../notes';
import type { Data, Row } from '../rows';
import type { Lookup } from './lookup';

/** The ways to say a part, from the shortest to none at all. */
export const FORM = { short: 0, literal: 1, sql: 2, leftOut: 3 } as const;
export type Form = (typeof FORM)[keyof typeof FORM];

export interface Line {
  readonly text: string;
  /** What it says. */
  readonly part?: Part | Row | undefined;
  readonly table?: Table | undefined;
  /** On a table's line, where each field starts and what it says. */
  readonly members?: readonly { readonly start: number; readonly part: Part }[] | undefined;
}

export interface Names {
  readonly isSnakeCase: boolean;
  /** Those that get a line of their own. The others are SQL lines. */
  readonly types: ReadonlyMap<Table | EnumType, string>;
  /** By the names of the columns. */
  readonly fields: ReadonlyMap<Table, ReadonlyMap<string, string>>;
}

/** What one attempt at writing a catalog goes by. */
export interface Draft {
  readonly lookup: Lookup;
  readonly data: Data;
  readonly names: Names;
  readonly notes: Notes;
  /** It is more than `short` for what the compiler did not give back unchanged in an earlier attempt. */
  readonly formOf: (part: Part | Row) => Form;
  /** Whether the name of a constraint, an index or a sequence must come out the same. */
  readonly keepsName: (part: Part & { readonly name: string }) => boolean;
}

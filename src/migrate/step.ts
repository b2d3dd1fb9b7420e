import type { Column, Constraint, Index, Origin, Part, Table } from '../catalog/model';
import type { Address } from '../sql/definitions';
import type { QualifiedName } from '../sql/names';
import type { Side } from './pairs';

/** One statement of a migration. */
export interface Step {
  /** With its semicolon. */
  readonly sql: string;
  /** `fill` writes rows or moves a sequence. `support` only serves other steps, as a setting or a temporary function does. */
  readonly action: 'create' | 'alter' | 'rename' | 'drop' | 'fill' | 'support';
  /** Under the name that it has when the step starts. */
  readonly object: Address | undefined;
  /** What it makes or changes, from the new catalog, or what it drops, from the old one. */
  readonly parts: readonly Part[];
  readonly hazards: readonly Hazard[];
  /** What an `ALTER TABLE` is put together from, so that some of it can be done at another time. */
  readonly actions?: readonly Action[];
  /** For a DO block: the plain statements that change the catalog as it does, without their semicolons. */
  readonly effects?: readonly string[];
  readonly canRunInTransaction: boolean;
  /** Steps of one group belong together, and a script has no blank line between them. */
  readonly group: number;
}

/** One action of an `ALTER TABLE`. */
export interface Action {
  readonly sql: string;
  readonly part: Part;
  readonly hazards?: readonly Hazard[];
}

export type Hazard = Lock | Work | Loss | Risk;

/** From the weakest: the first two stop no reader or writer, the last stops both, and the others stop writers. */
export type LockMode =
  'ROW EXCLUSIVE' | 'SHARE UPDATE EXCLUSIVE' | 'SHARE' | 'SHARE ROW EXCLUSIVE' | 'ACCESS EXCLUSIVE';

/** On a relation that was there before the migration. */
export interface Lock {
  readonly kind: 'lock';
  readonly mode: LockMode;
  readonly relation: QualifiedName;
}

/** Takes time in proportion to the table's size. */
export interface Work {
  readonly kind: 'rewrite' | 'scan';
  readonly relation: QualifiedName;
}

/** Something to tell the user, at the place of a part. */
interface Remark {
  readonly side: Side;
  readonly origin: Origin | undefined;
  readonly message: string;
}

export interface Loss extends Remark {
  readonly kind: 'data-loss';
  /** Set if it is about one value of an enum. */
  readonly value?: string;
  /** Set if some rows stop the step instead. */
  readonly rows?: BlockingRows | undefined;
}

export interface Risk extends Remark {
  readonly kind: 'may-fail';
  readonly hint: string;
  /** Missing if the obstacle is not in one table, as with a domain's check. */
  readonly rows?: BlockingRows | undefined;
}

/** The rows that stop a step. The table and its parts are those of the new catalog. */
export type BlockingRows = { readonly table: Table } & (
  | { readonly that: 'exist' | 'are null' | 'do not convert'; readonly column: Column }
  | { readonly that: 'violate'; readonly part: Constraint | Index }
  | { readonly that: 'are in no partition' }
);

/**
 * `stale-check` is SQL that names something which is gone. `left-out` is work that the migration leaves to its user.
 * `unsupported` is a change that cannot be written.
 */
export interface Objection extends Remark {
  readonly kind: 'stale-check' | 'left-out' | 'unsupported';
  readonly hint: string;
}

export type Finding = Loss | Risk | Objection;

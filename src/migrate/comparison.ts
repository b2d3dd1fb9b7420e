import type { Attribute, Part } from '../catalog/model';
import type { QualifiedName } from '../sql/names';
import type { Both } from './pairs';
import type { Spelling } from './spelling';

/** What two catalogs cannot tell by themselves. Things that no hint names are paired by their names. */
export interface RenameHints {
  readonly tables: readonly Renamed[];
  readonly enums: readonly Renamed[];
}

/** Its two names may be the same. */
export interface Renamed extends Both<QualifiedName> {
  /** Its columns or values. */
  readonly members: readonly Both<string>[];
}

/** For the migration in the other direction. */
export function inverted({ tables, enums }: RenameHints): RenameHints {
  const turn = <Item>(pair: Both<Item>): Both<Item> => ({ old: pair.new, new: pair.old });
  const invert = (renamed: Renamed): Renamed => ({ ...turn(renamed), members: renamed.members.map(turn) });
  return { tables: tables.map(invert), enums: enums.map(invert) };
}

/** How messages call things. */
export interface Wording {
  nameOf(part: Part & { readonly name: string }): string;
  typeOf(column: Attribute): string;
}

/** How two catalogs are compared. */
export interface Comparison {
  readonly hints: RenameHints;
  readonly spell: Spelling;
  readonly wording: Wording;
  /**
   * Set if the old side's names are read again before each migration, as those of a server are. A name that the new side
   * only derives is then no difference. Between two files it is one: the next migration knows only the new file.
   */
  readonly keepsRealNames: boolean;
  /** Set if the new side is a server's, so that a name which the old side only derives is no difference either. */
  readonly isNewSideReal?: boolean;
}

import type { Subject } from '../../../schema/locate';
import type { Constraint, Field, Table } from '../../../schema/model';
import { show } from '../../../syntax/problem';
import type { Report } from '../../target';
import type { Limits } from '../shared-checks';
import { Untranslatable, type Expressions, type Translation, type Vocabulary } from '../translate';

/** What a database has of all that version 2 can say. */
export interface Abilities extends Limits {
  readonly words: Vocabulary;
  readonly hasPartialIndexes: boolean;
  readonly hasExpressionIndexes: boolean;
  readonly hasNamedKeys: boolean;
  readonly hasDeferredReferences: boolean;
  /** Whether a foreign key can lead from fields to those very fields. */
  readonly hasReferencesToSameFields: boolean;
  readonly hasSetDefault: boolean;
  readonly hasRequiredComputed: boolean;
  /** Whether a foreign key can lead from the one field to the other. */
  readonly canRefer: (field: Field, target: Field) => boolean;
  /** Whether a check or a computed field can use the field. */
  readonly canUse: (field: Field, table: Table) => boolean;
  /** The spaces in which a name of this kind must be the only one; undefined if the database refuses the name. */
  readonly spacesOf: (name: string, kind: Constraint['kind'] | 'table', table: Table) => string[] | undefined;
}

/** Adapts one table, and says what it gives up. */
export class TableContext {
  readonly database: string;

  constructor(
    readonly table: Table,
    readonly abilities: Abilities,
    readonly expressions: Expressions,
    private readonly takenNames: Set<string>,
    private readonly report: Report,
  ) {
    this.database = abilities.database;
  }

  /** `predicate` goes on from the database's name. */
  warn(subject: Subject, predicate: string, hint: string): undefined {
    return void this.report.warning('unsupported', subject, `${this.database} ${predicate}.`, hint);
  }

  refuse(subject: Subject, predicate: string, hint: string): undefined {
    return void this.report.error('unsupported', subject, `${this.database} ${predicate}.`, hint);
  }

  /** The translations, if all succeeded. Otherwise `noun` is left out. */
  accept(
    subject: Subject,
    noun: string,
    results: readonly (Translation | Untranslatable)[],
  ): Translation[] | undefined {
    const failure = results.find((result) => result instanceof Untranslatable);
    if (failure)
      return this.warn(
        subject,
        `${lacks(failure)}, so this ${noun} is left out`,
        'Write it with other means, or do without it there.',
      );
    const translations = results.filter((result): result is Translation => !(result instanceof Untranslatable));
    for (const { caveats } of translations) this.warnOfCaveats(subject, caveats);
    return translations;
  }

  warnOfCaveats(subject: Subject, caveats: readonly string[]): void {
    for (const caveat of caveats) this.warn(subject, caveat, 'Check such values in the application.');
  }

  /** The stated name, if the database can have it. Otherwise one is derived. */
  name(subject: Subject, kind: Constraint['kind'], name: string | undefined): { name?: string } {
    if (name === undefined) return {};
    if (kind === 'primary key' && !this.abilities.hasNamedKeys) {
      this.warn(subject, `has no names for primary keys, so ${show(name)} is left out`, 'Remove the name.');
      return {};
    }
    const spaces = this.abilities.spacesOf(name, kind, this.table);
    if (!spaces || spaces.some((space) => this.takenNames.has(space))) {
      const reason = spaces ? 'has something else of' : 'cannot have';
      this.warn(subject, `${reason} the name ${show(name)}, so this gets a derived name`, 'Choose another name.');
      return {};
    }
    for (const space of spaces) this.takenNames.add(space);
    return { name };
  }
}

export function lacks({ message }: Untranslatable): string {
  return `has no exact equal of ${message}`;
}

/** These order text by its bytes, as the scripts for both databases do. */
export function isBinaryCollation(collation: string | undefined): boolean {
  return collation === undefined || /^(pg_catalog\.|"pg_catalog"\.)?"?(C|POSIX|ucs_basic)"?$/.test(collation);
}

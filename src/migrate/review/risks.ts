import type { Check, Column, Domain, Extension, ForeignKey, Part, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isSameName } from '../../sql/names';
import { show } from '../../syntax/problem';
import type { Carry, Changes, PlacedSequence, TableChange, TablePart } from '../changes/model';
import { isNotValid } from '../changes/parts';
import { columnNamed, foreignKeysOf, isSameReference, underNewNames } from '../changes/references';
import { isUnique, listedColumns, namesOfPart, partsOf, uniqueColumns } from '../changes/table-parts';
import type { BlockingRows, Risk } from '../step';
import { showColumn, showPart } from './wording';

// Each of these says how the rows in a database can stop a step.

export function risk(
  { origin }: Part,
  message: string,
  rows?: BlockingRows,
  hint = 'Fix those rows before you run it.',
): Risk {
  return { kind: 'may-fail', side: 'new', origin, message, hint, rows };
}

function getsValues(added: Column, { types }: Changes): boolean {
  const fromDomain = types.new.resolve(added.type).domains.find((domain) => domain.default !== undefined);
  return (added.default ?? added.sequence ?? added.computed ?? fromDomain) !== undefined;
}

export function riskOfNewColumn(table: Table, column: Column, changes: Changes): Risk[] {
  const isRequired = column.notNull || changes.types.new.resolve(column.type).domains.some(({ notNull }) => notNull);
  if (!isRequired || getsValues(column, changes)) return [];
  const message = `${showColumn(table, column, changes)} is new and required but has no default, so the migration fails if the table has rows.`;
  return [
    risk(
      column,
      message,
      { that: 'exist', table, column },
      'Give it a default, or fill it first and make it required in a later migration.',
    ),
  ];
}

export function riskOfNotNull(table: Table, column: Column, changes: Changes): Risk {
  const message = `${showColumn(table, column, changes)} becomes required, so the migration fails if a row has no value for it.`;
  return risk(
    column,
    message,
    { that: 'are null', table, column },
    'Fill it first, or give it a default, which those rows will get.',
  );
}

/** The default that a row gets must pass the constraints that stay, too. */
export function risksOfFilling(change: TableChange, column: Column, changes: Changes): Risk[] {
  const parts = change.parts.kept.map((pair) => pair.new).filter((part) => namesOfPart(part).includes(column.name));
  return parts.flatMap((part) => riskOfPart(change, part, changes));
}

export function riskOfPart(change: TableChange, part: TablePart, changes: Changes): Risk[] {
  const table = change.new;
  const columns = listedColumns(part).flatMap((name) => columnNamed(table, name) ?? []);
  const names = columns.map((column) => showColumn(table, column, changes)).join(' and ');
  const isNew = (column: Column): boolean => !changes.match.columns.oldOf(column);
  const countsNulls = ('nullsNotDistinct' in part && part.nullsNotDistinct) || ('matchFull' in part && part.matchFull);
  // A new column without a default holds only NULL, which passes nearly every constraint.
  if (!countsNulls && columns.some((column) => isNew(column) && !getsValues(column, changes))) return [];
  if ('notEnforced' in part && part.notEnforced) return [];
  const failsIf = (condition: string): Risk[] => [
    risk(part, `The migration fails if ${condition}.`, { that: 'violate', table, part }),
  ];
  switch (part.kind) {
    case 'check':
      return part.column === undefined
        ? failsIf(`a row of ${showPart(table, changes)} does not pass the check ${show(part.expression.trim())}`)
        : failsIf(`a row's ${names} is outside its limits`);
    case 'foreign key': {
      const target = changes.match.tableNamed.new(part.target) ?? part.target;
      return holdsAlready(part, change, changes)
        ? []
        : failsIf(`a row's ${names} matches no row of ${showPart(target, changes)}`);
    }
    case 'exclusion':
      return failsIf(`two rows of ${showPart(table, changes)} conflict under ${show(part.name)}`);
    default:
      if (!isUnique(part) || (!countsNulls && isUniqueAlready(part, change))) return [];
      return uniqueColumns(part) && !part.include?.length
        ? failsIf(`two rows have the same ${names}`)
        : failsIf(`two rows of ${showPart(table, changes)} have the same values in ${show(part.name)}`);
  }
}

function holdsAlready(key: ForeignKey, change: TableChange, { match }: Changes): boolean {
  const columns = change.columns.kept.filter((column) => key.columns.includes(column.new.name));
  if (columns.some(({ fillsNulls }) => fillsNulls)) return false;
  if (columns.length === key.columns.length && columns.every(({ carry }) => carry)) return true;
  return foreignKeysOf(change.old).some(
    (old) =>
      !isNotValid(old) &&
      !old.notEnforced &&
      (old.matchFull === true || !key.matchFull) &&
      isSameReference(underNewNames(old, change.old, match), key),
  );
}

function isUniqueAlready(part: TablePart, { old, columns }: TableChange): boolean {
  const listed = 'elements' in part ? part.elements.map(({ column }) => column) : [];
  const isFresh = ({ name, sequence, default: value }: Column): boolean =>
    listed.includes(name) && (sequence !== undefined || value === POSTGRES.newUuid);
  if (columns.added.some(isFresh)) return true;
  const olds = new Set(
    columns.kept.filter((each) => listed.includes(each.new.name) && !each.fillsNulls).map((each) => each.old.name),
  );
  return partsOf(old).some((other) => uniqueColumns(other)?.every((name) => olds.has(name)));
}

export function risksOfCarry(table: Table, column: Column, { parent, by, target }: Carry, changes: Changes): Risk[] {
  const owner = changes.match.tableNamed.new(parent);
  const key = columnNamed(owner, target);
  const others = by
    .map((link) => link.column.copyOf?.column ?? changes.match.columns.oldOf(columnNamed(table, link.column.name)))
    .filter((old) => old !== changes.match.columns.oldOf(column));
  const obstacles = [
    ...(key?.notNull ? [] : ["a row's parent has no value there"]),
    ...(others.every((old) => old?.notNull)
      ? []
      : ['a row has a value in it while another column of its old foreign key is NULL']),
  ];
  if (obstacles.length === 0) return [];
  const name = owner && key ? showColumn(owner, key, changes) : show(`${parent.name}.${target}`);
  const message = `${showColumn(table, column, changes)} now refers to ${name}, so the migration fails if ${obstacles.join(', or if ')}.`;
  return [risk(column, message, { that: 'do not convert', table, column })];
}

/** An extension that was created without a version has the newest one of that time. */
export function riskOfPinning(extension: Extension, version: string): Risk {
  const message = `The migration fails if the database has the extension ${show(extension.name)} in a later version than ${show(version)}.`;
  return risk(extension, message, undefined, 'Look up its version in pg_extension before you run it.');
}

export function riskOfDomainRule(domain: Domain, check: Check | undefined, changes: Changes): Risk {
  const fault = check ? `does not pass the check ${show(check.expression.trim())}` : 'is NULL';
  return risk(
    check?.origin ? check : domain,
    `The migration fails if a value of the domain ${showPart(domain, changes)} ${fault}.`,
  );
}

export function riskOfRange({ part, owner }: PlacedSequence, changes: Changes): Risk {
  const message = `The migration fails if the sequence ${showPart(part, changes)} has passed its new limit.`;
  return risk(
    part.origin ? part : (owner?.column ?? part),
    message,
    undefined,
    'Reset it with setval before you run it.',
  );
}

export function riskOfAttaching(table: Table, changes: Changes): Risk {
  const message = `The migration fails if a row of ${showPart(table, changes)} is outside its new bounds as a partition.`;
  return risk(table, message, { that: 'are in no partition', table });
}

export function risksOfNewPartition(table: Table, parent: Table, changes: Changes): Risk[] {
  const rest = changes.tables.kept.find(
    ({ new: { partitionOf }, isReplaced }) =>
      !isReplaced && partitionOf?.bound === 'DEFAULT' && isSameName(partitionOf.parent, parent),
  );
  if (!rest) return [];
  const message = `The migration fails if ${showPart(rest.new, changes)} has rows that belong in the new partition ${showPart(table, changes)}.`;
  return [risk(table, message, undefined, 'Move those rows out before you run it.')];
}

export function riskOfPartitions(table: Table, changes: Changes): Risk {
  const message = `${showPart(table, changes)} is recreated to change its partitioning, and the migration fails if a row fits no partition.`;
  return risk(
    table,
    message,
    { that: 'are in no partition', table },
    'Declare a partition for every row, or a default one.',
  );
}

import type { Changes, TableChange, TablePart } from '../../migrate/changes/model';
import { isUnique, listedColumns, namesOfPart } from '../../migrate/changes/table-parts';
import { byName } from '../../migrate/pairs';
import { showColumn, showObject, showPart } from '../../migrate/review/wording';
import { FILE_START, warning, type Problem } from '../../syntax/problem';
import { familyOf } from '../spell/objects';
import { remadeParts } from './names';

const GUARDS_OR_COMPUTES = /^(FUNCTION|PROCEDURE|AGGREGATE|TRIGGER|POLICY|RULE|(MATERIALIZED )?VIEW)$/;

const NOUNS = {
  'primary key': 'primary key',
  unique: 'unique constraint',
  exclusion: 'exclusion constraint',
  check: 'check',
  'foreign key': 'foreign key',
} as const;

const nounOf = (part: TablePart): string =>
  part.kind === 'index' ? `${part.unique ? 'unique ' : ''}index` : NOUNS[part.kind];

/** Warns of each drop that loses no rows, but something that guards or computes them. Also of what goes with a column. */
export function reportGuards(changes: Changes, canIgnore: boolean): Problem[] {
  const hint = `To keep it, declare it${canIgnore ? ' or list it in ignore@' : ''}.`;
  const hazard = (message: string): Problem => warning('drops-guard', FILE_START, message, { hint });
  const { dropped, added } = changes.objects;
  const remade = new Set(added.flatMap(({ address }) => (address ? familyOf(address) : [])));
  return [
    ...dropped
      .filter(({ address }) => address && GUARDS_OR_COMPUTES.test(address.kind) && !remade.has(familyOf(address)))
      .map((object) =>
        hazard(
          `The ${showObject(object)}${object.address?.on ? ` on ${showPart(object.address.on, changes)}` : ''} is dropped, since the schema does not have it.`,
        ),
      ),
    ...changes.tables.kept.flatMap((change) => ofTable(change, changes, hazard)),
  ];
}

function ofTable(change: TableChange, changes: Changes, hazard: (message: string) => Problem): Problem[] {
  const { old, new: table, columns, parts } = change;
  const problems: Problem[] = [];
  const remade = new Set(remadeParts(change).map((pair) => pair.old));
  const gone = new Map(columns.dropped.map((column) => [byName(column), column]));
  for (const part of parts.dropped.filter((each) => !remade.has(each) && !changes.inherited.has(each))) {
    const what = `The ${nounOf(part)} ${showPart(part, changes)}`;
    const column =
      gone.size > 0
        ? [...listedColumns(part), ...namesOfPart(part)].map((name) => gone.get(name)).find(Boolean)
        : undefined;
    if (column)
      problems.push(
        warning(
          'drops-along',
          FILE_START,
          `${what} is dropped along with the field ${showColumn(old, column, changes)}.`,
        ),
      );
    else if (part.kind !== 'index' || isUnique(part))
      problems.push(hazard(`${what} of ${showPart(old, changes)} is dropped, since the schema does not have it.`));
  }
  const hasRowSecurity = ({ settings }: typeof old): boolean =>
    settings?.some(({ key }) => key === 'row security') ?? false;
  if (hasRowSecurity(old) && !hasRowSecurity(table))
    problems.push(
      hazard(`Row security of ${showPart(old, changes)} is turned off, since the schema does not turn it on.`),
    );
  for (const pair of columns.kept)
    if (pair.old.computed && !pair.new.computed)
      problems.push(hazard(`The field ${showColumn(old, pair.old, changes)} is no longer computed.`));
  return problems;
}

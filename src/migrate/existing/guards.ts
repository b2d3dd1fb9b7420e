import type { Part } from '../../catalog/model';
import type { Changes, TableChange, TablePart } from '../changes/model';
import { isUnique, listedColumns, namesOfPart } from '../changes/table-parts';
import { byName } from '../pairs';
import { showColumn, showObject, showPart } from '../review/wording';
import type { Address } from '../../sql/definitions';
import { FILE_START, warning, type Problem, type Span } from '../../syntax/problem';
import { familiesOf, familyOf } from '../changes/objects';
import { recreatedParts } from './names';

type SpanOf = (part: Part) => Span;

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
export function reportGuards(changes: Changes, canIgnore: boolean, spanOf: SpanOf = () => FILE_START): Problem[] {
  const hint = `To keep it, declare it${canIgnore ? ' or list it in ignore@' : ''}.`;
  const hazard = (part: Part, message: string): Problem => warning('drops-guard', spanOf(part), message, { hint });
  const { dropped, added } = changes.objects;
  const recreated = familiesOf(added);
  return [
    ...dropped
      .filter(
        ({ address }) =>
          address &&
          GUARDS_OR_COMPUTES.test(address.kind) &&
          !recreated.has(familyOf(onRenamedTable(address, changes))),
      )
      .map((object) =>
        hazard(
          object,
          `The ${showObject(object)}${object.address?.on ? ` on ${showPart(object.address.on, changes)}` : ''} is dropped, since the schema does not have it.`,
        ),
      ),
    ...changes.tables.kept.flatMap((change) => ofTable(change, changes, hazard, spanOf)),
  ];
}

/** A trigger, a policy or a rule is recreated under the new name of its table. */
function onRenamedTable(address: Address, { match }: Changes): Address {
  const table = address.on && match.tables.newOf(match.tableNamed.old(address.on));
  return table ? { ...address, schema: table.schema, on: { schema: table.schema, name: table.name } } : address;
}

function ofTable(
  change: TableChange,
  changes: Changes,
  hazard: (part: Part, message: string) => Problem,
  spanOf: SpanOf,
): Problem[] {
  const { old, new: table, columns, parts } = change;
  const problems: Problem[] = [];
  const recreated = new Set(recreatedParts(change).map((pair) => pair.old));
  const gone = new Map(columns.dropped.map((column) => [byName(column), column]));
  for (const part of parts.dropped.filter((each) => !recreated.has(each) && !changes.inherited.has(each))) {
    const what = `The ${nounOf(part)} ${showPart(part, changes)}`;
    const column =
      gone.size > 0
        ? [...listedColumns(part), ...namesOfPart(part)].map((name) => gone.get(name)).find(Boolean)
        : undefined;
    if (column)
      problems.push(
        warning(
          'drops-along',
          spanOf(part),
          `${what} is dropped along with the field ${showColumn(old, column, changes)}.`,
        ),
      );
    else if (part.kind !== 'index' || isUnique(part))
      problems.push(
        hazard(part, `${what} of ${showPart(old, changes)} is dropped, since the schema does not have it.`),
      );
  }
  const hasRowSecurity = ({ settings }: typeof old): boolean =>
    settings?.some(({ key }) => key === 'row security') ?? false;
  if (hasRowSecurity(old) && !hasRowSecurity(table))
    problems.push(
      hazard(old, `Row security of ${showPart(old, changes)} is turned off, since the schema does not turn it on.`),
    );
  for (const pair of columns.kept)
    if (pair.old.computed && !pair.new.computed)
      problems.push(hazard(pair.old, `The field ${showColumn(old, pair.old, changes)} is no longer computed.`));
  return problems;
}

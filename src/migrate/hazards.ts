import { withEncoding } from '../catalog/ddl/objects';
import { joinBlocks } from '../emit/blocks';
import { PUBLIC } from '../sql/names';
import { show } from '../syntax/problem';
import { groupBy } from './pairs';
import type { Hazard, Lock, LockMode, Step } from './step';

const EFFECTS: Readonly<Record<LockMode, string>> = {
  'ROW EXCLUSIVE': 'allows reads and writes',
  'SHARE UPDATE EXCLUSIVE': 'allows reads and writes',
  SHARE: 'blocks writes',
  'SHARE ROW EXCLUSIVE': 'blocks writes',
  'ACCESS EXCLUSIVE': 'blocks reads and writes',
};

export const DATA_LOSS = 'Data loss: ';

/** One line. */
export function describeHazard(hazard: Hazard): string {
  if (!('relation' in hazard))
    return (hazard.kind === 'data-loss' ? DATA_LOSS : 'May fail: ') + hazard.message.replace(/\p{Cc}/gu, ' ');
  const relation = showRelation(hazard);
  if (hazard.kind === 'lock') return `Lock: ${hazard.mode} on ${relation}, which ${EFFECTS[hazard.mode]}.`;
  return hazard.kind === 'scan' ? `Scan: reads every row of ${relation}.` : `Rewrite: copies every row of ${relation}.`;
}

function showRelation({ relation: { schema, name } }: Pick<Lock, 'relation'>): string {
  return show(schema === PUBLIC ? name : `${schema}.${name}`);
}

/**
 * A script with each step's hazards as comments above it. Each stage is a transaction, or one step that cannot run in
 * one. Empty for no steps.
 */
export function scriptWithHazards(stages: readonly (readonly Step[])[]): string {
  const blocks = stages.flatMap((steps) => {
    const groups = [...groupBy(steps, ({ group }) => String(group)).values()];
    const own = groups.map((group) => group.map(withHazards).join('\n'));
    return steps[0]?.canRunInTransaction ? ['BEGIN;', ...own, 'COMMIT;'] : own;
  });
  return blocks.length === 0 ? '' : withEncoding(joinBlocks(blocks));
}

function withHazards({ sql, hazards }: Step): string {
  return [...new Set(hazards.map((hazard) => `-- ${describeHazard(hazard)}`)), sql].join('\n');
}

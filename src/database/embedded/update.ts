import type { Analysis } from '../../schema/resolve';
import type { Problem } from '../../syntax/problem';
import type { Connection } from '../connection';
import type { Findings } from '../findings';
import { pushSchema, type Push, type PushSettings } from '../push';
import { losesNothing } from './losses';
import { addRecords, type RecordCounts } from './records';

export interface Update extends RecordCounts {
  /** `loses-data` is a refusal for that reason alone. */
  readonly outcome: 'applied' | 'unchanged' | 'refused' | 'loses-data';
  readonly findings: readonly Findings[];
}

/** Is awaited between the plan and the first change. If it rejects, so does the update. */
export type BeforeChange = () => Promise<void>;

interface UpdateOptions extends Pick<PushSettings, 'read'> {
  readonly beforeChange?: BeforeChange | undefined;
}

/** Pushes a schema, and then adds its new records. Unlike `cts push`, it drops what holds no data without being told to. */
export async function updateDatabase(
  connection: Connection,
  analysis: Analysis,
  options: UpdateOptions = {},
): Promise<Update> {
  let pushed = await push(connection, analysis, false, options);
  const errors = pushed.findings.flatMap(({ problems }) => problems).filter(({ severity }) => severity === 'error');
  const isLoss = errors.length > 0 && errors.every(({ code }) => code === 'data-loss');
  if (isLoss && (await losesNothing(connection, analysis))) pushed = await push(connection, analysis, true, options);
  const findings = pushed.findings.map(({ files, problems }) => ({ files, problems: problems.flatMap(forDev) }));
  if (pushed.script === undefined)
    return { outcome: isLoss ? 'loses-data' : 'refused', findings, added: 0, changed: 0 };
  const { problems, ...counts } = await addRecords(connection, analysis, pushed.records > 0);
  return {
    outcome: pushed.script === '' ? 'unchanged' : 'applied',
    findings: [...findings, { files: analysis.scope.files, problems }],
    ...counts,
  };
}

async function push(
  connection: Connection,
  analysis: Analysis,
  allowsLoss: boolean,
  { beforeChange, read }: UpdateOptions,
): Promise<Push> {
  let pushed: Push = { script: undefined, records: 0, findings: [] };
  const show = async (plan: Push): Promise<void> => {
    pushed = plan;
    await beforeChange?.();
  };
  await pushSchema(connection, analysis, { allowsLoss, isOnline: false, show, read });
  return pushed;
}

/** Leaves out what holds only for `cts push`. */
function forDev(problem: Problem): Problem | [] {
  const { code, severity, hint } = problem;
  if (code === 'records-not-migrated' || (code === 'data-loss' && severity === 'warning')) return [];
  return hint?.includes('--allow-data-loss') ? { ...problem, hint: 'If it was renamed, say so with was@.' } : problem;
}

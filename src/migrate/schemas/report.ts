import type { Part } from '../../catalog/model';
import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import type { Enum } from '../../schema/model';
import type { Both } from '../pairs';
import type { Finding, Loss, Risk } from '../step';
import { isStricter } from './bounds';
import { declarationOf } from './catalogs';
import { suggestRenames, valueRenames } from './lookalikes';
import type { SchemaMatch } from './model';

/** Turns what a plan found into diagnostics, each at the place of its part. */
export function reportFindings(
  findings: readonly Finding[],
  match: SchemaMatch,
  reports: Both<Report>,
  allowsLoss: boolean,
): void {
  let renames: ReadonlyMap<unknown, string> | undefined;
  const ofValues = new Map<Enum, ReadonlyMap<string, string>>();
  const reportLoss = (loss: Loss, origin: Subject): void => {
    const { side, value, message } = loss;
    const declared = declarationOf(loss);
    const old = declared && 'values' in declared ? declared : undefined;
    const next = match.enums.newOf(old);
    if (old && next && !ofValues.has(old)) ofValues.set(old, valueRenames(match, { old, new: next }));
    const isValue = old && value !== undefined;
    const rename = isValue ? ofValues.get(old)?.get(value) : (renames ??= suggestRenames(match)).get(origin);
    const otherwise = allowsLoss ? 'Back up what you may need.' : 'To accept the loss, pass --allow-data-loss.';
    const hint = rename ? `If it was renamed, say so in the new schema, as in: ${rename}` : otherwise;
    reports[side][allowsLoss ? 'warning' : 'error'](
      'data-loss',
      isValue ? { enum: old, value } : origin,
      message,
      hint,
    );
  };
  for (const finding of findings) {
    const origin = subjectOf(finding);
    if (finding.kind === 'data-loss') reportLoss(finding, origin);
    else if (finding.kind === 'unsupported')
      reports[finding.side].error(finding.kind, origin, finding.message, finding.hint);
    else if (finding.kind !== 'may-fail' || !passesLimits(finding, match))
      reports[finding.side].warning(finding.kind, origin, finding.message, finding.hint);
  }
}

/** The place of a part, or of a finding about one. */
export function subjectOf(finding: Finding | Part): Subject {
  const { origin } = finding;
  const declared = declarationOf(finding);
  // Of a field, only raw SQL can be stale.
  if ('kind' in finding && finding.kind === 'stale-check' && declared && 'type' in declared)
    return { owner: declared, annotation: 'defaultSql' };
  return origin && !('start' in origin) ? origin : { statement: 0 };
}

/** The catalog has a field's limits only as SQL. The schema can tell that the new ones are no stricter. */
function passesLimits(risk: Risk, { fields }: SchemaMatch): boolean {
  const field = declarationOf(risk);
  if (risk.rows?.that !== 'violate' || risk.rows.part.kind !== 'check' || !field || !('type' in field)) return false;
  const old = fields.oldOf(field);
  const isFilled =
    old !== undefined && !old.required && field.required && (field.default !== undefined || field.generated);
  // The compiler has checked a default that is a plain value.
  const getsUnknown = (!old || isFilled) && field.default?.kind !== 'value';
  return !getsUnknown && !(old && isStricter({ old, new: field }));
}

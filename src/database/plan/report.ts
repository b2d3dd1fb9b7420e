import type { Report } from '../../emit/target';
import type { Plan } from '../../migrate/plan';
import { subjectOf } from '../../migrate/schemas/report';
import type { Finding } from '../../migrate/step';
import type { DiagnosticCode } from '../../syntax/codes';
import { count, error, FILE_START, warning, type Problem, type Severity } from '../../syntax/problem';
import type { Counts } from '../rows';
import type { Dependent } from './dependents';
import { renameFor } from './suggestions';

/** Takes the diagnostics of one plan. Those about a part of the file go to its place there. */
export class Reporter {
  readonly ofDatabase: Problem[] = [];

  constructor(readonly file?: Report) {}

  findings({ findings, changes }: Plan, allowsLoss: boolean, counts?: Counts): void {
    for (const finding of findings) {
      const blocking = counts?.get(finding);
      if (blocking?.count) {
        const rows =
          blocking.count === 1
            ? `1 row stops it: ${blocking.example}`
            : `${count(blocking.count, 'row')} stop it, such as ${blocking.example}`;
        const hint = finding.kind === 'data-loss' ? 'Fix those rows first.' : finding.hint;
        this.add('error', 'blocking-rows', finding, `${finding.message} ${rows}.`, hint);
      }
      if (finding.kind === 'data-loss') {
        const rename = renameFor(finding, changes);
        const otherwise = allowsLoss ? 'Back up what you may need.' : 'To accept the loss, pass --allow-data-loss.';
        const hint = rename && this.file ? `If it was renamed, say so in the schema, as in: ${rename}` : otherwise;
        this.add(allowsLoss ? 'warning' : 'error', finding.kind, finding, finding.message, hint);
      } else if (!blocking) {
        const uncounted = counts && finding.kind === 'may-fail' ? ' Such rows could not be counted in advance.' : '';
        this.add(
          finding.kind === 'unsupported' ? 'error' : 'warning',
          finding.kind,
          finding,
          finding.message + uncounted,
          finding.hint,
        );
      }
    }
  }

  dependents(dependents: readonly Dependent[]): void {
    for (const { on, description, isDroppedToo } of dependents) {
      const hint = 'It is not a part of this schema, so it is left alone. Change or drop it first, or declare it.';
      this.ofDatabase.push(
        isDroppedToo
          ? warning('drops-along', FILE_START, `The ${description} is dropped along with ${on.name}.`)
          : error('in-use', FILE_START, `The ${description} uses ${on.name}, which would be ${on.action}.`, { hint }),
      );
    }
  }

  kept({ on, description }: Dependent): void {
    const message = `The schema does not have ${on.name}, but it is kept, because the ${description} uses it.`;
    this.ofDatabase.push(
      warning('in-use', FILE_START, message, { hint: 'If it belongs to someone else, list it in ignore@.' }),
    );
  }

  private add(severity: Severity, code: DiagnosticCode, finding: Finding, message: string, hint: string): void {
    const { origin } = finding;
    if (this.file && origin && !('start' in origin)) this.file[severity](code, subjectOf(finding), message, hint);
    else this.ofDatabase.push({ severity, code, span: FILE_START, message, hint });
  }
}

import { toDiagnostics, type Diagnostic } from '../../schema/diagnostics';
import { DATABASE_NAME } from '../../syntax/source-file';
import type { Findings } from '../findings';

/** CTS refused to go on, and changed nothing. */
export class MigrationError extends Error {
  override readonly name = 'MigrationError';
  /** The causes that have a place in a schema or a migration. */
  readonly diagnostics: readonly Diagnostic[] = [];
}

export function diagnosticsOf(findings: readonly Findings[]): Diagnostic[] {
  return findings.flatMap(({ files, problems }) => toDiagnostics(files, problems));
}

const findingsOf = new WeakMap<MigrationError, { summary: string; findings: readonly Findings[] }>();

/** Its message names the first error, for a program that logs only that. */
export function refusal(summary: string, ...findings: Findings[]): MigrationError {
  const diagnostics = diagnosticsOf(findings);
  const first = diagnostics.find(({ severity }) => severity === 'error');
  const place = first?.file === DATABASE_NAME ? '' : ` ${first?.file}:${first?.line}:`;
  const cause = first ? `${place} ${first.message}` : '';
  const error = Object.assign(new MigrationError(summary + cause), { diagnostics });
  findingsOf.set(error, { summary, findings });
  return error;
}

/** For the terminal, which shows each problem with its line. */
export function partsOfRefusal(error: MigrationError): { summary: string; findings: readonly Findings[] } {
  return findingsOf.get(error) ?? { summary: error.message, findings: [] };
}

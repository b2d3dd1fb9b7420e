import type { DiagnosticCode } from '../syntax/codes';
import type { Subject } from '../schema/locate';
import type { Schema } from '../schema/model';

/** Says what a target cannot express. An error stops the output. */
export interface Report {
  error(code: DiagnosticCode, subject: Subject, message: string, hint: string): void;
  warning(code: DiagnosticCode, subject: Subject, message: string, hint: string): void;
}

export interface Emitter {
  /** Runs on a file with errors too, so that one run reports everything. Tables may then be missing. */
  readonly check?: (schema: Schema, report: Report) => void;
  /** Whether its database might take a quoted type as it is written. Without this, any goes. */
  readonly mayHaveType?: (name: string) => boolean;
  readonly emit: (schema: Schema) => string | Promise<string>;
}

import type { DiagnosticCode } from '../../syntax/codes';
import type { Scalar } from '../model';

/** Why a text is not a value of a type. */
export class InvalidValue {
  constructor(
    readonly message: string,
    readonly hint: string,
    readonly code: DiagnosticCode = 'invalid-value',
  ) {}
}

/** What Postgres makes of a text that it does not refuse. */
export interface Reading {
  /** What it stores, as a value of the CTS type. Absent if that is not known here, or if CTS has no such value. */
  readonly value?: Scalar | undefined;
  /** Set if that is not what the text says, or depends on a setting. */
  readonly caveat?: InvalidValue | undefined;
}

export function changedValue(message: string, hint: string): InvalidValue {
  return new InvalidValue(message, hint, 'changed-value');
}

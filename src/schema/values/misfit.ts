import type { DiagnosticCode } from '../../syntax/codes';

/** Why a text is not a value of a type. */
export class Misfit {
  constructor(
    readonly message: string,
    readonly hint: string,
    readonly code: DiagnosticCode = 'invalid-value',
  ) {}
}

import type { Generated } from '../../src/cli/outputs';
import type { TargetName } from '../../src/emit/targets';
import type { Diagnostic } from '../../src/schema/diagnostics';
import type { SourceMap } from '../../src/view/source-map';

export interface Text {
  readonly uri: string;
  readonly text: string;
}

export type View = TargetName | 'diagram' | 'migration';

export interface Job {
  /** The URI of a file. What is compiled is the schema that it is a part of. */
  readonly source: string;
  /** The editor's documents, whose text hides that on disk. */
  readonly open: readonly Text[];
  /** Without one, only the schemas are found. `diagram` gives the JSON that the diagram view takes. */
  readonly target: View | undefined;
  /** Whether a migration's preview may run git. */
  readonly isTrusted?: boolean;
  /** The folders of the workspace. With them, the files that `output@` names are compiled. */
  readonly roots?: readonly string[];
}

export interface Outcome {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  /** The `file` of each is a URI. */
  readonly diagnostics: readonly Diagnostic[];
  /** The URIs of the files of each schema that holds the source. The first schema is the one that was compiled. */
  readonly schemas: readonly (readonly string[])[];
  /** For a job with `roots`. Undefined if there are errors. */
  readonly generated?: readonly Generated[] | undefined;
  /** For a diagram. */
  readonly sourceMap?: SourceMap;
}

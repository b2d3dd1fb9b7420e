import { error, show } from '../../syntax/problem';
import { unescape } from '../../syntax/quoting';
import { fileOf } from '../../syntax/source-file';
import { resolvePath } from '../files/paths';
import { closest } from '../suggest';
import type { AnnotationSymbol, Output, Scope } from '../symbols';
import { isTargetName, TARGET_NAMES } from '../target-names';
import { expectArgument, refuseArgument } from './arguments';

/** The `output@` lines that have no mistake. It reports the others. */
export function readOutputs(scope: Scope): Output[] {
  const byPath = new Map<string, Output>();
  for (const annotation of scope.schema.annotations ?? []) {
    const output = annotation.known === 'output' ? outputOf(scope, annotation) : undefined;
    if (!output) continue;
    const path = resolvePath(fileOf(scope.files, output.span.start).path, output.path);
    const first = byPath.get(path);
    if (!first) byPath.set(path, output);
    else
      scope.problems.push(
        error('invalid-output', output.span, `Two outputs would both write ${show(output.path)}.`, {
          hint: 'Give each its own file.',
          related: { span: first.span, message: 'This is the other one.' },
        }),
      );
  }
  return [...byPath.values()];
}

function outputOf(scope: Scope, annotation: AnnotationSymbol): Output | undefined {
  const [, target = '', quoted, bare] =
    /^([\w-]+)\s+(?:"((?:[^"\\]|\\.)*)"|([^"]+))$/.exec(annotation.model.text) ?? [];
  const path = quoted === undefined ? bare : unescape(quoted);
  if (!path) return expectArgument(scope, annotation, 'a target and a path');
  if (!isTargetName(target)) {
    const meant = closest(target, TARGET_NAMES);
    const hint = meant ? `Did you mean ${show(meant)}?` : `Choose from: ${TARGET_NAMES.join(', ')}.`;
    return refuseArgument(scope, annotation, `There is no target ${show(target)}.`, hint);
  }
  if (bare?.includes(','))
    return expectArgument(scope, annotation, 'one path', 'Write a line for each output, or put the path in quotes.');
  if (/(^|\/)\.{0,2}$|[\\\p{Cc}]/u.test(path))
    return refuseArgument(scope, annotation, `${show(path)} is not the path of a file, with / between its folders.`);
  return { target, path, span: annotation.span };
}

import { spellStep } from '../../schema/display';
import { tableNamed } from '../../schema/symbols';
import type { DisplayDeclaration } from '../../syntax/declarations';
import { normalize, unescape } from '../../syntax/quoting';
import { fieldForStep } from '../symbols';
import { fieldChoices, type Cursor, type Offer } from './offer';

/** In a placeholder. This reads the tree, since a format whose quote is still open has no placeholders in its declaration. */
export function inDisplay({ scope, offset, nodes }: Cursor, declaration: DisplayDeclaration): Offer | undefined {
  const { text } = scope;
  const placeholder = nodes.findLast(
    ({ type, start, end }) => type === 'placeholder' && start < offset && offset <= end,
  );
  if (!placeholder || (offset === placeholder.end && text[offset - 1] === '}')) return undefined;
  const steps = nodes.filter(
    ({ type, start }) => type === 'field_name' && start > placeholder.start && start <= offset,
  );
  let table = tableNamed(scope, declaration.name);
  for (const { start, end } of steps.filter((step) => step.end < offset))
    table = table && fieldForStep(table, normalize(unescape(text.slice(start, end).trim())))?.target?.owner;
  const step = steps.find(({ end }) => end >= offset);
  // Until the brace is closed, the step runs on into the format's text.
  const isClosed = step !== undefined && text[placeholder.end - 1] === '}';
  return {
    span: { start: step?.start ?? offset, end: isClosed ? step.end : offset },
    choices: fieldChoices(table, spellStep),
  };
}

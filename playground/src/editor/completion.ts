import { pickedCompletion, snippet, type Completion, type CompletionSource } from '@codemirror/autocomplete';
import type { Choice } from '../workers/service';

export function completionFrom(
  ask: (offset: number, isAsked: boolean) => Promise<Choice[] | undefined>,
): CompletionSource {
  return async (context) => {
    // The service decides again for each character.
    context.addEventListener('abort', () => undefined, { onDocChange: true });
    const choices = (await ask(context.pos, context.explicit)) ?? [];
    const [first] = choices;
    if (!first) return null;
    return { from: first.from, options: choices.map((choice, index) => optionFor(choice, index, context.pos)) };
  };
}

function optionFor(choice: Choice, index: number, cursor: number): Completion {
  const { label, filter, insert, isSnippet, detail, documentation } = choice;
  return {
    label: filter,
    sortText: String(index).padStart(4, '0'),
    ...(label !== filter && { displayLabel: label }),
    ...(detail !== undefined && { detail }),
    ...(documentation !== undefined && { info: documentation }),
    apply(view, completion, from, typedTo): void {
      // The rest of the word, behind the cursor, is replaced too.
      const to = Math.min(typedTo + Math.max(choice.to - cursor, 0), view.state.doc.length);
      if (isSnippet) return snippet(insert)(view, completion, from, to);
      view.dispatch({
        changes: { from, to, insert },
        selection: { anchor: from + insert.length },
        annotations: pickedCompletion.of(completion),
        userEvent: 'input.complete',
        scrollIntoView: true,
      });
    },
  };
}

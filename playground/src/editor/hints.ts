// The name of its field, before each value of a record.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';
import { html } from '../../../src/view/dom';

export const setHints = StateEffect.define<readonly { readonly offset: number; readonly label: string }[]>();

class Hint extends WidgetType {
  constructor(private readonly label: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.label === this.label;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    // As generated content, the label is not copied or found with the text.
    return html('span', { class: 'hint', 'data-label': this.label, 'aria-hidden': 'true' });
  }
}

export const hints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { changes, effects }) {
    const fresh = effects.find((effect) => effect.is(setHints))?.value;
    if (!fresh) return shown.map(changes);
    return Decoration.set(
      fresh.map(({ offset, label }) => Decoration.widget({ widget: new Hint(label), side: -1 }).range(offset)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

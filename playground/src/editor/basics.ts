import { acceptCompletion, autocompletion, completionKeymap, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import { Prec, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';

/** What every editor on the page has. Tab is not taken, so it leads on to the next control. */
export function basics(label: string): Extension {
  return [
    history(),
    drawSelection(),
    highlightSpecialChars(),
    syntaxHighlighting(classHighlighter),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}

/** Tab or a click accepts. Enter never does: a line often ends in a new name that only starts like an old one. */
export function completing(source: CompletionSource): Extension {
  const keys = [...completionKeymap.filter(({ key }) => key !== 'Enter'), { key: 'Tab', run: acceptCompletion }];
  return [
    autocompletion({ override: [source], defaultKeymap: false, icons: false, interactionDelay: 0 }),
    Prec.highest(keymap.of(keys)),
  ];
}

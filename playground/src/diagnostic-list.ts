import type { Diagnostic, Place } from '../../src/schema/diagnostics';
import { count } from '../../src/syntax/problem';
import { button, html } from '../../src/view/dom';

const MOST_LISTED = 50;

/** A diagnostic, and for a migration the side that it is on. */
type Listed = Diagnostic & { readonly source?: 'old' | 'new' };

/** Says what went wrong, with a button that leads to each place. It is hidden while it is empty. */
export class DiagnosticList {
  readonly element = html('ul', { class: 'diagnostics', 'aria-label': 'Diagnostics' });

  constructor(private readonly reveal: (place: Place) => void) {}

  show(diagnostics: readonly Listed[]): void {
    const ranked = diagnostics.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
    this.element.replaceChildren(...ranked.slice(0, MOST_LISTED).map((diagnostic) => this.itemFor(diagnostic)));
    const more = ranked.length - MOST_LISTED;
    if (more > 0) this.element.append(html('li', {}, `${count(more, 'more diagnostic')} not shown.`));
  }

  showFailure(message: string): void {
    this.element.replaceChildren(html('li', { class: 'error' }, message));
  }

  private itemFor(diagnostic: Listed): HTMLElement {
    const { severity, file, line, message, hint, source } = diagnostic;
    const where = file === undefined ? `line ${line}` : `${file}:${line}`;
    const place =
      source === 'old'
        ? html('span', { class: 'place' }, `pinned ${where}`)
        : button(where, { class: 'place' }, () => this.reveal(diagnostic));
    return html('li', { class: severity }, place, message, hint && html('span', { class: 'soft' }, ` ${hint}`));
  }
}

import { TARGET_NAMES, TARGETS } from '../../../src/emit/targets';
import { html } from '../../../src/view/dom';
import { checkbox } from '../controls';
import { DiagnosticList } from '../diagnostic-list';
import { Follower, type Compiler } from './follower';
import { Listing } from './listing';
import type { Host, Pane } from './pane';

/** The text of any target. */
export class OutputPane implements Pane {
  private readonly targets = html('select', { 'aria-label': 'Target' });
  private readonly records = checkbox('Records', true, () => this.refresh());
  private readonly list = new DiagnosticList((place) => this.host.goTo(place));
  private readonly listing: Listing;
  private readonly follower: Follower;

  constructor(
    element: HTMLElement,
    private readonly host: Host,
  ) {
    this.listing = new Listing('Output', host);
    this.follower = new Follower(element, this.list, (compiler) => this.compile(compiler));
    for (const name of TARGET_NAMES)
      this.targets.add(new Option(TARGETS[name].title, name, false, name === host.settings.target));
    this.targets.addEventListener('change', () => {
      host.change({ target: this.targets.value });
      this.refresh();
    });
    const controls = [this.targets, this.records.element, html('span', { class: 'gap' }), ...this.listing.buttons];
    element.append(html('div', { class: 'bar' }, ...controls), this.listing.element, this.list.element);
  }

  refresh(): void {
    this.follower.refresh();
  }

  dispose(): void {
    this.follower.dispose();
    this.listing.dispose();
  }

  private async compile(compiler: Compiler): Promise<void> {
    const files = this.host.files();
    const compiled = await compiler.call('compile', files, this.host.settings.target, this.records.input.checked);
    this.list.show(compiled.diagnostics);
    const stem = files[0].path.replace(/^.*\/|\.cts$/g, '');
    await this.listing.show(compiled.output, compiled.language, `${stem}.${compiled.to}${compiled.extension}`);
  }
}

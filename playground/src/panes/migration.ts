import { button, html } from '../../../src/view/dom';
import { checkbox } from '../controls';
import { DiagnosticList } from '../diagnostic-list';
import { areSame } from '../project';
import { Follower, type Compiler } from './follower';
import { Listing } from './listing';
import type { Host, Pane } from './pane';

const UNCHANGED =
  'This version is pinned. Add a field, rename a table or change a type, and the SQL that migrates a Postgres database appears here.';
const NO_STEPS = 'The text differs from the pinned version, but the database needs no change.';
const REFUSED = 'There is no migration, for the reasons below.';

/** The SQL that leads from the pinned version to the editor's text. */
export class MigrationPane implements Pane {
  private readonly dataLoss = checkbox('Allow data loss', false, () => this.refresh());
  private readonly online = checkbox('Online', false, () => this.refresh());
  private readonly message = html('p', { class: 'empty' });
  private readonly list = new DiagnosticList((place) => this.host.goTo(place));
  private readonly listing: Listing;
  private readonly follower: Follower;

  constructor(
    element: HTMLElement,
    private readonly host: Host,
  ) {
    this.listing = new Listing('Migration', host);
    this.follower = new Follower(element, this.list, (compiler) => this.compare(compiler));
    this.online.element.title = 'Build indexes and check rows without blocking writes';
    const pin = button('Pin this version', {}, () => {
      host.change({ pinned: host.files() });
      this.refresh();
    });
    const controls = [pin, this.dataLoss.element, this.online.element, html('span', { class: 'gap' })];
    const bar = html('div', { class: 'bar' }, ...controls, ...this.listing.buttons);
    element.append(bar, this.message, this.listing.element, this.list.element);
  }

  refresh(): void {
    this.follower.refresh();
  }

  dispose(): void {
    this.follower.dispose();
    this.listing.dispose();
  }

  private async compare(compiler: Compiler): Promise<void> {
    const [{ pinned }, files] = [this.host.settings, this.host.files()];
    const options = { allowDataLoss: this.dataLoss.input.checked, online: this.online.input.checked };
    const { output, diagnostics } = await compiler.call('migration', pinned, files, options);
    this.list.show(diagnostics);
    this.message.textContent = output === undefined ? REFUSED : areSame(pinned, files) ? UNCHANGED : NO_STEPS;
    this.message.hidden = Boolean(output);
    this.listing.element.hidden = !output;
    await this.listing.show(output, 'sql', 'migration.sql');
  }
}

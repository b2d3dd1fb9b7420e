import { html } from '../../../src/view/dom';
import { placeOfSpot, spotAt, type SourceMap } from '../../../src/view/source-map';
import { DiagramView } from '../../../src/view/view';
import { DiagnosticList } from '../diagnostic-list';
import type { Cursor } from '../editor/editor';
import { Follower, type Compiler } from './follower';
import type { Host, Pane } from './pane';

/** The diagram. Through errors, it keeps the last good picture. */
export class DiagramPane implements Pane {
  private readonly figure = html('div', { class: 'figure' });
  private readonly list = new DiagnosticList((place) => this.host.goTo(place));
  private readonly view: DiagramView;
  private readonly follower: Follower;
  private sourceMap: SourceMap = { names: [], regions: [] };

  constructor(
    element: HTMLElement,
    private readonly host: Host,
  ) {
    element.append(this.figure, this.list.element);
    this.follower = new Follower(element, this.list, (compiler) => this.draw(compiler));
    this.view = new DiagramView(this.figure, {
      onOpen: (spot) => {
        const place = placeOfSpot(this.sourceMap, spot);
        if (place) host.select(place);
      },
    });
  }

  refresh(): void {
    this.follower.refresh();
  }

  followCursor(cursor: Cursor): void {
    this.view.select(spotAt(this.sourceMap, cursor));
  }

  dispose(): void {
    this.follower.dispose();
    this.view.dispose();
  }

  private async draw(compiler: Compiler): Promise<void> {
    const { drawable, sourceMap, diagnostics } = await compiler.call('diagram', this.host.files());
    this.sourceMap = sourceMap;
    this.list.show(diagnostics.filter(({ severity }) => severity === 'error').slice(0, 1));
    this.figure.classList.toggle('stale', !drawable);
    if (drawable) this.view.update(drawable);
  }
}

import type { FrameLocator, Page } from 'playwright-core';

/** The diagram view, on a page or in a frame. */
export class Diagram {
  constructor(readonly root: Page | FrameLocator) {}

  get canvas() {
    return this.root.locator('.cts-diagram .canvas');
  }

  card(name: string) {
    return this.canvas.getByRole('group', { name, exact: true });
  }

  row(card: string, name: string) {
    return this.card(card).locator('.row', { has: this.root.locator('.name').getByText(name, { exact: true }) });
  }

  button(name: string | RegExp) {
    return this.root.getByRole('button', { name, exact: true });
  }

  /** The cards and rows that match, as `Table` and `Table.Field`, sorted. */
  marked(selector: string) {
    return this.canvas.locator(`:is(.card, .row)${selector}`).evaluateAll((all) =>
      all
        .map((element) => {
          const { name } = element.closest<HTMLElement>('.card')!.dataset;
          return element.matches('.row') ? `${name}.${element.querySelector('.name')!.textContent}` : name;
        })
        .sort(),
    );
  }

  /** Where each card is on the screen. */
  async places(): Promise<Record<string, { x: number; y: number; right: number; bottom: number }>> {
    const cards = this.canvas.locator('.card');
    return Object.fromEntries(
      await cards.evaluateAll((all) => all.map((card) => [card.dataset.name, card.getBoundingClientRect().toJSON()])),
    );
  }

  zoom() {
    return this.canvas.locator('.world').evaluate((world) => new DOMMatrix(world.style.transform).a);
  }

  /** From 0 for black to 1 for white. */
  lightnessOf(name: string) {
    return this.card(name).evaluate((card) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      context.fillStyle = getComputedStyle(card).backgroundColor;
      context.fillRect(0, 0, 1, 1);
      return context.getImageData(0, 0, 1, 1).data[1] / 255;
    });
  }
}

import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';

export const eventually = <Value>(read: () => Promise<Value> | Value) =>
  expect.poll(read, { timeout: 90_000, interval: 200 });

/** VS Code's window, as a user works it. */
export class Workbench {
  constructor(readonly page: Page) {}

  async open(file: string) {
    await this.page.getByRole('treeitem', { name: file }).first().dblclick();
    await this.editor(`[data-uri$="/${file}"]`).waitFor();
  }

  editor(selector: string) {
    return this.page.locator(`.editor-instance .monaco-editor${selector}`);
  }

  /** The visible lines, which VS Code keeps in no particular order. */
  async textOf(editor: Locator) {
    const lines = await editor
      .locator('.view-lines > .view-line')
      .evaluateAll((all) => all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent));
    return lines.join('\n').replaceAll('\u00A0', ' ');
  }

  colourOf(editor: Locator, word: string) {
    return editor
      .locator('.view-line span span', { hasText: new RegExp(`^\\s*${word}\\s*$`) })
      .last()
      .evaluate((span) => getComputedStyle(span).color);
  }

  language() {
    return this.page.locator('[id="status.editor.mode"]').innerText();
  }

  async notifications() {
    return (await this.page.locator('.notification-list-item-message').allInnerTexts()).join('\n');
  }

  async run(command: string) {
    await this.page.keyboard.press('F1');
    await this.choose(`>${command}`, command);
  }

  /** Picks an entry of the open quick pick. */
  async choose(typed: string, label = typed) {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row').getByText(label, { exact: true }).first().click();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text: string) {
    return this.page.keyboard.type(text, { delay: 30 });
  }

  suggestion(label: string) {
    return this.page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label }).first();
  }

  diagram() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** Closes every editor without saving. */
  async reset() {
    await this.press('Escape', 'Escape');
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open--) {
      await this.run('View: Revert and Close Editor');
      await eventually(() => tabs.count()).toBeLessThan(open);
    }
    await this.run('Notifications: Clear All Notifications');
  }
}

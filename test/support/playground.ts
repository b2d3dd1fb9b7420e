import type { Page } from 'playwright-core';

/** The playground's page, as a user sees it. */
export class PlaygroundPage {
  constructor(readonly page: Page) {}

  get editor() {
    return this.page.locator('.source .cm-content');
  }

  get pane() {
    return this.page.locator('[role=tabpanel]:visible');
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name: string) {
    return this.page.getByRole('tab', { name, exact: true });
  }

  async text() {
    return (await this.editor.locator('.cm-line').allTextContents()).join('\n');
  }

  summary() {
    return this.page.locator('.summary').innerText();
  }

  cells() {
    return this.pane.locator('td').allTextContents();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async typeAtEnd(text: string) {
    await this.editor.focus();
    await this.press('Control+End');
    await this.page.keyboard.type(text);
  }

  async replaceText(text: string) {
    await this.editor.click();
    await this.press('Control+a');
    await this.page.keyboard.insertText(text);
  }

  async query(sql: string) {
    await this.page.getByRole('textbox', { name: 'Query' }).click();
    await this.press('Control+a');
    await this.page.keyboard.insertText(sql);
    await this.press('Control+Enter');
  }

  async openExample(name: string) {
    await this.button('Examples').click();
    await this.page.locator('dialog strong').getByText(name, { exact: true }).click();
  }
}

import { button, html } from '../../src/view/dom';

export function checkbox(
  label: string,
  isChecked: boolean,
  onChange: (isChecked: boolean) => void,
): { readonly element: HTMLElement; readonly input: HTMLInputElement } {
  const input = html('input', { type: 'checkbox' });
  input.checked = isChecked;
  input.addEventListener('change', () => onChange(input.checked));
  return { element: html('label', { class: 'check' }, input, label), input };
}

/** A list of tabs is one stop for Tab, and the arrow keys move within it. */
export function tabList(label: string, className: string): HTMLElement {
  const list = html('div', { role: 'tablist', 'aria-label': label, class: className });
  list.addEventListener('keydown', (event) => {
    const tabs = Array.from(list.querySelectorAll<HTMLElement>('[role=tab]')).filter((tab) => tab.offsetParent);
    const at = tabs.findIndex((tab) => tab === event.target);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    tabs.at(index)?.focus();
    tabs.at(index)?.click();
  });
  return list;
}

export function markTab(tab: HTMLElement, isSelected: boolean): void {
  tab.setAttribute('aria-selected', String(isSelected));
  tab.tabIndex = isSelected ? 0 : -1;
}

/** Opens a modal dialog, which leaves the page when it closes. */
export function openDialog(title: string, ...content: HTMLElement[]): HTMLDialogElement {
  const close = button('×', { class: 'quiet', 'aria-label': 'Close' }, () => dialog.close());
  const dialog = html('dialog', { 'aria-label': title }, html('header', {}, html('h2', {}, title), close), ...content);
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

const TOAST_MS = 10_000;

/** A short message at the bottom of the page. */
export class Toast {
  readonly element = html('div', { class: 'toast', role: 'status' });
  private timer: ReturnType<typeof setTimeout> | undefined;

  show(message: string, undo?: () => void): void {
    clearTimeout(this.timer);
    this.element.replaceChildren(message);
    const hide = (): void => this.hide();
    // An offer to undo stays, since it may be the only way back to the user's text.
    if (undo) this.element.append(button('Undo', {}, () => (hide(), undo())));
    else this.timer = setTimeout(hide, TOAST_MS);
    this.element.append(button('×', { 'aria-label': 'Dismiss' }, hide));
  }

  hide(): void {
    this.element.replaceChildren();
  }
}

/** Says whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

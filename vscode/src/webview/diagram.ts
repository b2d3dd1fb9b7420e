import type { Drawable } from '../../../src/view/drawable';
import { DiagramView } from '../../../src/view/view';
import type { FromPage, ToPage } from '../diagram-page';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const editor = acquireVsCodeApi();
const notice = document.getElementById('notice') as HTMLElement;
const view = new DiagramView(document.querySelector('main') as HTMLElement, {
  onOpen: (spot) => editor.postMessage({ kind: 'open', spot }),
});
let shown = '';

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === 'cursor') return view.select(data.spot);
  notice.textContent = data.notice ?? '';
  notice.hidden = data.notice === undefined;
  if (data.json !== shown) view.update(JSON.parse(data.json) as Drawable);
  shown = data.json;
});
// VS Code gives the keyboard to the page as a whole.
window.addEventListener('focus', () => document.activeElement === document.body && view.takeKeyboard());
notice.addEventListener('click', () => editor.postMessage({ kind: 'problem' }));
editor.postMessage({ kind: 'ready' });

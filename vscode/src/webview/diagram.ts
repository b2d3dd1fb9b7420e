import type { FromPage, ToPage } from '../diagram-page';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): number | undefined;
  setState(zoom: number | undefined): void;
};

const STEP = 1.25;
const ZOOMS = { least: 0.05, most: 4 };

const editor = acquireVsCodeApi();
const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const [canvas, notice] = [element('canvas'), element('notice')];

/** Undefined while the diagram fits itself to the panel. */
let chosenZoom = editor.getState();
let zoom = 1;

function resize(): void {
  const svg = canvas.querySelector('svg');
  if (!svg) return;
  const { width, height } = svg.viewBox.baseVal;
  zoom = chosenZoom ?? Math.min(1, canvas.offsetWidth / width, canvas.offsetHeight / height);
  svg.setAttribute('width', String(Math.floor(width * zoom)));
  svg.setAttribute('height', String(Math.floor(height * zoom)));
}

/** Keeps the middle of the view in place. Without a factor, it fits the diagram to the panel. */
function zoomBy(factor: number | undefined): void {
  const before = zoom;
  const [x, y] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
  const [left, top] = [canvas.scrollLeft + x, canvas.scrollTop + y];
  chosenZoom = factor && Math.min(ZOOMS.most, Math.max(ZOOMS.least, zoom * factor));
  editor.setState(chosenZoom);
  resize();
  canvas.scrollTo((left * zoom) / before - x, (top * zoom) / before - y);
}

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  notice.textContent = data.notice ?? '';
  notice.hidden = data.notice === undefined;
  if (data.svg) canvas.replaceChildren(new DOMParser().parseFromString(data.svg, 'image/svg+xml').documentElement);
  resize();
});
window.addEventListener('resize', resize);
canvas.addEventListener('wheel', (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoomBy(STEP ** (-event.deltaY / 100));
});
notice.addEventListener('click', () => editor.postMessage('reveal'));
element('smaller').addEventListener('click', () => zoomBy(1 / STEP));
element('fit').addEventListener('click', () => zoomBy(undefined));
element('larger').addEventListener('click', () => zoomBy(STEP));
editor.postMessage('ready');

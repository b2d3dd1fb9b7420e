import { html } from '../../src/view/dom';

const [LEAST, MOST, STEP] = [20, 80, 5];

/** The line between the editor and the panes, which the pointer and the arrow keys move. */
export function splitter(): HTMLElement {
  const element = html('div', {
    class: 'splitter',
    role: 'separator',
    tabindex: '0',
    'aria-label': 'Width of the editor',
    'aria-orientation': 'vertical',
  });
  const moveTo = (wanted: number): void => {
    const percent = Math.min(Math.max(wanted, LEAST), MOST);
    element.ariaValueNow = percent.toFixed();
    document.body.style.setProperty('--split', `${percent}%`);
  };
  moveTo(48);
  element.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (element.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  });
  element.addEventListener('keydown', ({ key }) => {
    const step = { ArrowLeft: -STEP, ArrowRight: STEP }[key];
    if (step) moveTo(Number(element.ariaValueNow) + step);
  });
  return element;
}

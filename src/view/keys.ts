import type { Point, Rectangle } from './layout/model';

/** What the keys and the buttons can ask for. */
export interface Actions {
  search(): void;
  step(direction: Point): void;
  stepRow(by: number): void;
  pan(direction: Point): void;
  zoom(factor: number): void;
  fit(): void;
  open(): void;
  toggleFocus(): void;
  showFields(isShown?: boolean): void;
  arrange(): void;
  back(): void;
}

export const ZOOM_STEP = 1.4;

export const KEY_HELP = [
  ['/', 'Search'],
  ['Arrows', 'Select the next table'],
  ['Page Down, Page Up', 'Select the next or previous field'],
  ['Enter', 'Open the selection'],
  ['F, double click', 'Focus on a table and its neighbours'],
  ['Esc', 'Leave the focus, or select nothing'],
  ['N', 'Names only, or fields'],
  ['Shift + arrows, drag', 'Pan'],
  ['+, −, wheel, pinch', 'Zoom'],
  ['0', 'Fit'],
] as const;

const DIRECTIONS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const KEYS: Readonly<Record<string, (actions: Actions) => void>> = {
  '/': (actions) => actions.search(),
  '+': (actions) => actions.zoom(ZOOM_STEP),
  '=': (actions) => actions.zoom(ZOOM_STEP),
  '-': (actions) => actions.zoom(1 / ZOOM_STEP),
  '0': (actions) => actions.fit(),
  f: (actions) => actions.toggleFocus(),
  n: (actions) => actions.showFields(),
  enter: (actions) => actions.open(),
  escape: (actions) => actions.back(),
  pagedown: (actions) => actions.stepRow(1),
  pageup: (actions) => actions.stepRow(-1),
};

export function handleKey(event: KeyboardEvent, actions: Actions): void {
  const { key, target } = event;
  const isForControl = target instanceof HTMLInputElement || (target instanceof HTMLButtonElement && key === 'Enter');
  if (isForControl || event.ctrlKey || event.metaKey || event.altKey) return;
  const [direction, action] = [DIRECTIONS[key], KEYS[key.toLowerCase()]];
  if (direction) actions[event.shiftKey ? 'pan' : 'step'](direction);
  else if (action) action(actions);
  else return;
  event.preventDefault();
}

/** The nearest place in a direction: up and down within a column, sideways in the next one. */
export function nextPlace<Place extends Rectangle>(from: Place, places: Place[], { x, y }: Point): Place | undefined {
  const below = (place: Place): number => place.y + place.height / 2 - from.y - from.height / 2;
  return places
    .filter((place) => Math.sign(place.x - from.x) === x && (y === 0 || Math.sign(below(place)) === y))
    .sort((a, b) => (a.x - b.x) * x || Math.abs(below(a)) - Math.abs(below(b)))[0];
}

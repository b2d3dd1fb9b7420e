import { select, type Selection } from 'd3-selection';
import 'd3-transition';
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { Rectangle, Size } from './layout/model';

const MARGIN = 16;
const ZOOMS = { least: 0.02, far: 0.42, readable: 0.6, fitted: 1.15, most: 3 } as const;

/** Pans and zooms the world in its canvas, by mouse, touch or call. */
export class Camera {
  /** Whether nobody has moved it since it was fitted. */
  isFitted = true;
  /** Where it is, or is on its way to. */
  private goal = zoomIdentity;
  private readonly selection: Selection<HTMLElement, unknown, null, undefined>;
  private readonly gestures = zoom<HTMLElement, unknown>().scaleExtent([ZOOMS.least, ZOOMS.most]).clickDistance(4);

  constructor(
    private readonly canvas: HTMLElement,
    world: HTMLElement,
  ) {
    this.gestures.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      if (sourceEvent) [this.isFitted, this.goal] = [false, transform];
      world.style.transform = `translate(${transform.x}px, ${transform.y}px) scale(${transform.k})`;
      world.classList.toggle('far', transform.k < ZOOMS.far);
    });
    // A double click focuses on a table instead.
    this.selection = select(canvas).call(this.gestures).on('dblclick.zoom', null);
  }

  /** The space for a fitted picture. */
  get pane(): Size {
    return { width: this.canvas.clientWidth - 2 * MARGIN, height: this.canvas.clientHeight - 2 * MARGIN };
  }

  get isHidden(): boolean {
    return this.pane.width <= 0 || this.pane.height <= 0;
  }

  fit(bounds: Rectangle, isAnimated: boolean): void {
    this.centre(bounds, Math.min(ZOOMS.fitted, this.zoomToFit(bounds)), isAnimated);
    this.isFitted = true;
  }

  /** Brings an area into view. For reading, it also zooms in if the text is too small. */
  reveal(area: Rectangle, isForReading: boolean): void {
    if (this.isHidden) return;
    const { k } = this.goal;
    const isTooSmall = isForReading && k < ZOOMS.readable;
    if (!isTooSmall && this.shows(area)) return;
    const zoomed = isTooSmall ? 1 : k;
    // Of a card that is taller than the pane, the top matters.
    this.centre({ ...area, height: Math.min(area.height, this.pane.height / zoomed) }, zoomed, true);
    this.isFitted = false;
  }

  shows({ x, y, width, height }: Rectangle): boolean {
    const [[left, top], [right, bottom]] = [this.goal.apply([x, y]), this.goal.apply([x + width, y + height])];
    return left >= 0 && top >= 0 && right <= this.canvas.clientWidth && bottom <= this.canvas.clientHeight;
  }

  zoomBy(factor: number): void {
    const [x, y] = this.goal.invert([this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]);
    this.centre({ x, y, width: 0, height: 0 }, this.goal.k * factor, true);
    this.isFitted = false;
  }

  panBy(x: number, y: number): void {
    this.move(this.goal.translate(x / this.goal.k, y / this.goal.k), false);
    this.isFitted = false;
  }

  private zoomToFit({ width, height }: Size): number {
    return Math.min(this.pane.width / Math.max(1, width), this.pane.height / Math.max(1, height));
  }

  private centre({ x, y, width, height }: Rectangle, zoomed: number, isAnimated: boolean): void {
    const goal = zoomIdentity
      .translate(this.canvas.clientWidth / 2, this.canvas.clientHeight / 2)
      .scale(Math.max(ZOOMS.least, Math.min(ZOOMS.most, zoomed)))
      .translate(-x - width / 2, -y - height / 2);
    this.move(goal, isAnimated);
  }

  private move(goal: ZoomTransform, isAnimated: boolean): void {
    this.goal = goal;
    const glides = isAnimated && !matchMedia('(prefers-reduced-motion: reduce)').matches;
    this.gestures.transform(glides ? this.selection.transition().duration(220) : this.selection, goal);
  }
}

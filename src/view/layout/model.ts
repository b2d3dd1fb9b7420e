/** What to lay out. It is plain data, since it goes to another thread. */
export interface Job {
  readonly boxes: readonly Box[];
  readonly wires: readonly Wire[];
  /** The space that the result should fill. */
  readonly pane: Size;
  /** Whether the boxes are only names, which stand closer together. */
  readonly isCompact: boolean;
  /** The box to put between its targets and the boxes that refer to it. */
  readonly centre?: number | undefined;
  /** Boxes stay near their places in this, if most of them are in it. */
  readonly previous?: Layout | undefined;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rectangle extends Point, Size {}

export interface Box extends Size {
  readonly id: string;
  /** The boxes of a group stay together. */
  readonly group?: string | undefined;
}

/** `from` and `to` are places among the boxes, and each `y` counts from its box's top. */
export interface Wire {
  readonly from: number;
  readonly fromY: number;
  readonly to: number;
  readonly toY: number;
  /** Wires of one bundle end at one point, and share their way there. */
  readonly bundle: string;
}

export interface Layout {
  /** One for each box. */
  readonly places: readonly Place[];
  /** One for each wire, from its `from` to its `to`. */
  readonly routes: readonly (readonly Point[])[];
  readonly bounds: Rectangle;
  readonly spacing: Spacing;
  /** False if it follows the previous layout. */
  readonly isFresh: boolean;
}

export interface Place extends Rectangle {
  readonly id: string;
  readonly column: number;
  /** Whether an edit added it, and no wire has said yet where it belongs. */
  readonly isLoose: boolean;
}

export interface Spacing {
  /** Between the boxes of a column. */
  readonly gap: number;
  /** Between columns. A gutter grows with the lines that run along it. */
  readonly leastGutter: number;
  readonly mostGutter: number;
}

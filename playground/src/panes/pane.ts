import type { Place } from '../../../src/schema/diagnostics';
import type { Cursor } from '../editor/editor';
import type { Files } from '../project';

/** The part of a project that the panes own. */
export interface Settings {
  pinned: Files;
  query: string | undefined;
  target: string;
  isForeign: boolean;
}

/** What a pane may ask of the page. */
export interface Host {
  readonly settings: Readonly<Settings>;
  files(): Files;
  change(settings: Partial<Settings>): void;
  /** Selects a place in the editor. */
  select(place: Place): void;
  /** The same, and moves the user there. */
  goTo(place: Place): void;
  tell(message: string): void;
}

/** A pane lives as long as one project is open. */
export interface Pane {
  /** Catches up with the text. Only the pane in view is asked to. */
  refresh(): void;
  followCursor?(cursor: Cursor): void;
  dispose(): void;
}

export type PaneClass = new (element: HTMLElement, host: Host) => Pane;

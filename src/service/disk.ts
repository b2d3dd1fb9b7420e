/** The files that are not open in the editor. Paths have slashes. */
export interface Disk {
  /** Where a document really is. One that was never saved is nowhere. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** With all links followed. */
  realPath(path: string): string;
  /** Undefined if there is no such file. What it throws becomes a diagnostic. */
  read(path: string): string | Uint8Array | undefined;
  /** A text that differs after each change to the file. */
  stampOf(path: string): string;
  /** The files that may include this one. */
  filesNear(path: string): string[];
  /** The names in a folder. Those of folders end in a slash. */
  namesIn(folder: string): string[];
}

/** For a browser: only the open documents exist, and their URIs are their paths. */
export const NO_DISK: Disk = {
  pathOf: (uri) => uri,
  uriOf: (path) => path,
  realPath: (path) => path,
  read: () => undefined,
  stampOf: () => '',
  filesNear: () => [],
  namesIn: () => [],
};

export interface File {
  /** Relative, with slashes. */
  readonly path: string;
  readonly text: string;
}

/** The schema starts with the first. */
export type Files = readonly [File, ...File[]];

/** What a link holds, and what the browser keeps between visits. */
export interface Project {
  readonly files: Files;
  /** Where the migration starts. Without it, that is `files`. */
  readonly pinned?: Files | undefined;
  readonly query?: string | undefined;
  readonly pane?: string | undefined;
  readonly target?: string | undefined;
  /** It came by a link, and the user has not run it yet. */
  readonly isForeign?: boolean | undefined;
}

export function isFilePath(path: string): boolean {
  return path.split('/').every((step) => /^[^\\\p{Cc}]+$/u.test(step) && step !== '.' && step !== '..');
}

/** Throws unless the JSON is a project. */
export function parseProject(json: string): Project {
  const { files, pinned, query, pane, target, isForeign } = JSON.parse(json) as Record<string, unknown>;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return {
    files: checkedFiles(files),
    pinned: pinned === undefined ? undefined : checkedFiles(pinned),
    query: text(query),
    pane: text(pane),
    target: text(target),
    isForeign: isForeign === true,
  };
}

function checkedFiles(list: unknown): Files {
  const files = (list as Record<string, unknown>[]).map(({ path, text }) => {
    if (typeof path !== 'string' || typeof text !== 'string' || !isFilePath(path)) throw new TypeError('Not a file.');
    return { path, text };
  });
  const [first, ...others] = files;
  if (!first || new Set(files.map(({ path }) => path)).size < files.length) throw new TypeError('Not a set of files.');
  return [first, ...others];
}

export function areSame(a: Files, b: Files): boolean {
  return a.length === b.length && a.every(({ path, text }, index) => b[index]?.path === path && b[index].text === text);
}

/** With slashes, and without `.` and `..` where they can be left out. It suits a file's path and a URL alike. */
export function normalizePath(path: string): string {
  const steps: string[] = [];
  // Where a path has slashes, a backslash may be part of a name.
  for (const step of path.split(path.includes('/') ? '/' : '\\')) {
    const last = steps.at(-1);
    if (step === '..' && last !== undefined && last !== '..') {
      if (!/^(?:[A-Za-z]:)?$/.test(last)) steps.pop();
    } else if (step !== '.') steps.push(step);
  }
  return steps.join('/') || '.';
}

/** The path that a file at `from` means by `written`. */
export function resolvePath(from: string | undefined, written: string): string {
  const folder = /^(?:[A-Za-z]:)?\//.test(written) ? '' : (from?.slice(0, from.lastIndexOf('/') + 1) ?? '');
  return normalizePath(folder + written.replace(/\/+/g, '/'));
}

export function isSqlPath(path: string): boolean {
  return /\.sql$/i.test(path);
}

/** Spreadsheets give `.txt` to what they save with tabs. */
export function isCsvPath(path: string): boolean {
  return /\.(csv|tsv|txt)$/i.test(path);
}

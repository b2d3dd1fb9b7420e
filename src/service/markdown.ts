/** Any text, as Markdown that shows just that text on one line. */
export function quoteMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&|~#!$]|^[-+=]|[.)](?<=^\d+.)/g, '\\$&');
}

/** A fenced block that no text inside can end. */
export function codeBlock(language: string, code: string): string {
  let longestRun = 2;
  for (const [run] of code.matchAll(/`+/g)) longestRun = Math.max(longestRun, run.length);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code.trimEnd()}\n${fence}`;
}

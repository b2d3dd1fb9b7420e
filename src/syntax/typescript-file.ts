import { isBroken, type Declaration } from './declarations';

const TYPESCRIPT_STATEMENT = new RegExp(
  [
    String.raw`^(import|export)\s*[{*="']`,
    String.raw`^import\s+(type\s+)?[\w$]+\s*(=|,|from\b)|^import\s+type\s*[{*]`,
    String.raw`^(export|declare)\s+(default|const|let|var|function|async|class|abstract|interface|type|enum|namespace|module|global)\b`,
    String.raw`^(const|let|var)\s+([\w$]+\s*[=:;]|[{[]|enum\b)`,
    String.raw`^(async\s+)?function[\s*]+[\w$]*\s*[(<]`,
    String.raw`^(abstract\s+)?(class|interface|enum|namespace)\s+[\w$.]+\s*([{<]|extends\b|implements\b)`,
    String.raw`^type\s+[\w$]+\s*[=<]`,
    String.raw`^(module\.exports|exports\.[\w$]+)\s*[=.]|^(require|console\.\w+)\(|^['"]use strict['"]`,
  ].join('|'),
);

/** The first TypeScript statement, if the file has more of them than of CTS tables and records. */
export function firstTypeScriptLine(
  text: string,
  declarations: readonly Declaration[],
  textStart: number = 0,
): Declaration | undefined {
  const statements = declarations.filter((declaration) => {
    const [start, end] = [declaration.start - textStart, declaration.end - textStart];
    return isBroken(declaration) && TYPESCRIPT_STATEMENT.test(text.slice(start, Math.min(end, start + 200)));
  });
  if (statements.length === 0) return undefined;
  const soundLines = declarations.filter(
    (declaration) => (declaration.kind === 'table' || declaration.kind === 'record') && !isBroken(declaration),
  );
  return statements.length > soundLines.length ? statements[0] : undefined;
}

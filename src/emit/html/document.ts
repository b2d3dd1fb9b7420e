import type { Schema } from '../../schema/model';
import { count } from '../../syntax/problem';
import { unicodeEscape } from '../../syntax/quoting';
import { drawableOf } from '../../view/drawable';
import { dictionaryOf } from './dictionary';
import styles, { hash as stylesHash } from './page.css?bundled';
import script, { hash as scriptHash } from './page.ts?bundled';
import { render, tag } from './tags';

const POLICY = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; worker-src blob:; script-src '${scriptHash}'; style-src '${stylesHash}'`;

/** The names of more tables than this need the page's whole width. */
const MOST_BESIDE_DICTIONARY = 200;

/** One page with the diagram and the data dictionary. Its policy lets it load nothing. */
export function emitHtml(schema: Schema): string {
  const { tables, enums } = schema;
  const summary = [count(tables.length, 'table'), ...(enums.length > 0 ? [count(enums.length, 'enum')] : [])];
  const first = tables.length > MOST_BESIDE_DICTIONARY ? 'Diagram' : 'Both';
  const panes = ['Diagram', 'Both', 'Dictionary'].map(
    (name) =>
      `<label><input type="radio" name="panes" value="${name}"${name === first ? ' checked' : ''}>${name}</label>`,
  );
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Database schema</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<header><h1>Database schema</h1><p>${summary.join(', ')}</p><div role="radiogroup" aria-label="Show">${panes.join('')}</div></header>
<figure></figure>
${render(tag('main', { tabindex: '0', 'aria-label': 'Data dictionary' }, dictionaryOf(schema)))}
<script type="application/json">${JSON.stringify(drawableOf(schema)).replace(/[<\x7F-\x9F]/g, unicodeEscape)}</script>
<script>${script}</script>
</body>
</html>
`;
}

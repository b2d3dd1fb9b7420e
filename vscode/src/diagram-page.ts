import { randomUUID } from 'node:crypto';
import type { Spot } from '../../src/view/view';

export type ToPage =
  /** `json` is empty until the schema first compiles. */
  | { readonly kind: 'schema'; readonly json: string; readonly notice: string | undefined }
  | { readonly kind: 'cursor'; readonly spot: Spot | undefined };

export type FromPage =
  { readonly kind: 'ready' } | { readonly kind: 'problem' } | { readonly kind: 'open'; readonly spot: Spot };

/** The page holds no text of the user's, and may load nothing but its own script and style sheet. */
export function diagramPage(addressOf: (asset: string) => string): string {
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; worker-src blob:; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'">
<title>Diagram</title>
<link rel="stylesheet" nonce="${nonce}" href="${addressOf('diagram.css')}">
</head>
<body>
<main></main>
<button id="notice" hidden></button>
<script nonce="${nonce}" src="${addressOf('diagram.js')}"></script>
</body>
</html>`;
}

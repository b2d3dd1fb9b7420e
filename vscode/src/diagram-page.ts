import { randomUUID } from 'node:crypto';

export interface ToPage {
  readonly svg: string;
  readonly notice: string | undefined;
}

export type FromPage = 'ready' | 'reveal';

/** The page holds no text of the user's, and may load nothing but its own script and style sheet. */
export function diagramPage(addressOf: (asset: string) => string): string {
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'">
<title>Diagram</title>
<link rel="stylesheet" nonce="${nonce}" href="${addressOf('diagram.css')}">
</head>
<body>
<button id="notice" hidden></button>
<main id="canvas" tabindex="0"></main>
<nav aria-label="Zoom">
<button id="smaller" aria-label="Zoom out">−</button>
<button id="fit">Fit</button>
<button id="larger" aria-label="Zoom in">+</button>
</nav>
<script nonce="${nonce}" src="${addressOf('diagram.js')}"></script>
</body>
</html>`;
}

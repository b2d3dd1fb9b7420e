// The bundler builds such a script or style sheet for browsers, and gives it as text. See scripts/lib/bundle.mjs.
declare module '*?bundled' {
  const text: string;
  export default text;
  /** Its SHA-256, as a content security policy names it. */
  export const hash: string;
}

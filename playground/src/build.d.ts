// What build.mjs supplies.
declare const EXAMPLES: readonly { readonly name: string; readonly files: import('./project').Files }[];

/** The archives of Postgres extensions that lie beside the scripts. */
declare const EXTENSIONS: readonly string[];

declare module '*.scm' {
  const query: string;
  export default query;
}

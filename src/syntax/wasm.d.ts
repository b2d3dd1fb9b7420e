// The bundler embeds WASM files, so that a bundle needs no file beside it.
declare module '*.wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

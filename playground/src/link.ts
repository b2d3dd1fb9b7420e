// A link holds the project after its "#", which a browser sends to no server.
import { parseProject, type Project } from './project';

const PREFIX = '#schema=';
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 16 * 1024 * 1024;

export function isLink(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

export async function toHash(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify({ ...project, isForeign: undefined })]);
  if (json.size > MOST_BYTES) throw new RangeError('The schema is too large for a link.');
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Gives nothing for a link that is damaged or too large. */
export async function fromHash(hash: string): Promise<Project | undefined> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      if ((size += chunk.length) > MOST_BYTES) output.error(new RangeError('Too large.'));
      else output.enqueue(chunk);
    },
  });
  try {
    const binary = atob(hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]).stream();
    const json = await new Response(packed.pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit)).text();
    return { ...parseProject(json), isForeign: true };
  } catch {
    return undefined;
  }
}

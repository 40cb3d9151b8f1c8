import { InputError } from '../../dsp/input-error.ts';
import { MAX_WORKSPACE_BYTES, parseWorkspace, type Workspace } from './schema.ts';

export const LINK_PREFIX = '#w=';
/** Longer links are cut by mail and chat programs. */
const MAX_LINK_LENGTH = 32_000;

/** The fragment of a link: the workspace in zlib form, whose checksum shows any damage, as base64url. */
export async function toFragment(workspace: Workspace): Promise<string> {
  const packed = new Blob([JSON.stringify(workspace)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  if (bytes.length > 0.75 * MAX_LINK_LENGTH)
    throw new InputError('This workspace is too large for a link. Save it as a file.');
  return (
    LINK_PREFIX +
    btoa(String.fromCharCode(...bytes))
      .replaceAll('+', '-')
      .replaceAll('/', '_')
      .replaceAll('=', '')
  );
}

async function unpack(base64url: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64url.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
    letter.charCodeAt(0),
  );
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > MAX_WORKSPACE_BYTES) stream.error();
      else stream.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit),
  ).text();
}

export async function fromFragment(fragment: string): Promise<Workspace> {
  // A link at the end of a sentence often brings the full stop along.
  const json = await unpack(fragment.slice(LINK_PREFIX.length).replace(/[.,;)]{1,3}$/, '')).catch(() => {
    throw new InputError('This link is damaged or cut short. Ask for it again, or for the workspace as a file.');
  });
  return parseWorkspace(json, 'This link');
}

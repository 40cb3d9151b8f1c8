import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Plugin } from 'vite';

const SUFFIX = '?assemblyscript';
const FLAGS = '-O3 --converge --enable simd --runtime stub --noAssert --use abort= --outFile kernels.wasm'.split(' ');

async function compile(entry: string): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main([relative('.', entry), ...FLAGS], {
    writeFile(_, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
  return binary;
}

/** `import base64 from './entry.ts?assemblyscript'` gives the compiled WebAssembly. */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      const entry = id.slice(0, -SUFFIX.length);
      for (const file of readdirSync(dirname(entry))) this.addWatchFile(join(dirname(entry), file));
      return `export default '${Buffer.from(await compile(entry)).toString('base64')}';`;
    },
  };
}

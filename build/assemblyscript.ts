import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Plugin } from 'vite';

const SUFFIX = '?assemblyscript';
const CACHE = 'node_modules/.cache/assemblyscript';
const FLAGS = '-O3 --converge --enable simd --runtime stub --noAssert --use abort= --outFile kernels.wasm'.split(' ');

async function compile(entry: string, flags: string[]): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main([relative('.', entry), ...flags], {
    writeFile(_, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
  return binary;
}

/** Compiling takes seconds, and the page, its worker, the library and the tests all need the same result. */
async function compileCached(entry: string, sources: string[], flags: string[]): Promise<Uint8Array> {
  const hash = createHash('sha256').update(`${entry} ${flags}`);
  for (const file of [...sources, 'node_modules/assemblyscript/package.json']) hash.update(readFileSync(file));
  const path = join(CACHE, `${hash.digest('hex')}.wasm`);
  if (existsSync(path)) return readFileSync(path);
  const binary = await compile(entry, flags);
  mkdirSync(CACHE, { recursive: true });
  // Renamed into place, so that a build beside this one never reads half a file.
  writeFileSync(`${path}.${process.pid}`, binary);
  renameSync(`${path}.${process.pid}`, path);
  return binary;
}

/**
 * `import { plain, fused } from './entry.ts?assemblyscript'` gives the compiled WebAssembly, without and with relaxed
 * SIMD. Both are in hex, in which gzip finds what they share; in base64 it would not.
 */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      const entry = id.slice(0, -SUFFIX.length);
      const sources = readdirSync(dirname(entry)).map((file) => join(dirname(entry), file));
      for (const file of sources) this.addWatchFile(file);
      const hex = async (flags: string[]) => Buffer.from(await compileCached(entry, sources, flags)).toString('hex');
      const plain = await hex(FLAGS);
      const fused = await hex([...FLAGS, '--enable', 'relaxed-simd']);
      return `export const plain = '${plain}';\nexport const fused = '${fused}';`;
    },
  };
}

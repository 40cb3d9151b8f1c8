import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';

/**
 * The exports of source files together, for what the library does not offer. Paths start at src/. They are bundled as
 * for a worklet: Vite's own loader reads each import through a getter, which slows a sample loop.
 */
export async function loadSource(...paths) {
  const outDir = mkdtempSync(join(tmpdir(), 'hearz-'));
  const entry = Object.fromEntries(paths.map((path, k) => [k, `src/${path}`]));
  const lib = { entry, formats: ['es'], fileName: (_, name) => `${name}.mjs` };
  const rolldownOptions = { output: { chunkFileNames: '[name]-[hash].mjs' } };
  await build({
    mode: 'bench',
    logLevel: 'error',
    build: { outDir, emptyOutDir: true, copyPublicDir: false, lib, rolldownOptions },
  });
  const modules = await Promise.all(paths.map((_, k) => import(pathToFileURL(join(outDir, `${k}.mjs`)))));
  rmSync(outDir, { recursive: true });
  return Object.assign({}, ...modules);
}

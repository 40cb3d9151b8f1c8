import { resolve } from 'node:path';
import { build } from 'vite';

/**
 * The minified script of a program that imports only these names from the built library. It leaves out
 * standardized-audio-context, which is loaded only for a caller who has it already, and the 0.7 kB with which Vite
 * loads any lazy part of an application.
 */
export async function bundleOf(...names) {
  const input = resolve('program.js');
  const program = {
    name: 'program',
    resolveId: (id) => (id === input ? id : undefined),
    load: (id) => (id === input ? `import { ${names} } from './dist/lib/index.js'; console.log(${names});` : undefined),
  };
  const rolldownOptions = { external: ['standardized-audio-context'], output: { minify: true, comments: false } };
  const options = { lib: { entry: input, formats: ['es'] }, rolldownOptions, write: false, copyPublicDir: false };
  const [{ output }] = await build({ configFile: false, logLevel: 'error', plugins: [program], build: options });
  return output.map(({ code }) => code).join('');
}

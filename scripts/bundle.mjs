import { resolve } from 'node:path';
import { build } from 'vite';

/** The minified script of an application that imports only these names from the built library, without lazy parts. */
export async function bundleOf(...names) {
  const input = resolve('program.js');
  const program = {
    name: 'program',
    resolveId: (id) => (id === input ? id : undefined),
    load: (id) => (id === input ? `import { ${names} } from './dist/lib/index.js'; console.log(${names});` : undefined),
  };
  const options = { rolldownOptions: { input }, write: false, copyPublicDir: false };
  const { output } = await build({ configFile: false, logLevel: 'error', plugins: [program], build: options });
  const entry = output.find(({ isEntry }) => isEntry);
  return output
    .filter((chunk) => chunk === entry || entry.imports.includes(chunk.fileName))
    .map(({ code }) => code)
    .join('');
}

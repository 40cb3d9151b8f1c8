import { build, type Plugin, type Rollup } from 'vite';

const SUFFIX = '?worklet';

/**
 * `import script from './processor.ts?worklet'` gives the processor, bundled into one script. The library loads it as
 * a blob, so that its users need not serve a second file or set up their bundler.
 */
export function worklet(): Plugin {
  return {
    name: 'worklet',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      const lib = { entry: id.slice(0, -SUFFIX.length), formats: ['iife' as const], name: 'processor' };
      const outputs = await build({
        configFile: false,
        logLevel: 'warn',
        publicDir: false,
        build: { lib, write: false },
      });
      const [chunk] = (outputs as Rollup.RollupOutput[])[0].output;
      for (const file of chunk.moduleIds) if (!file.startsWith('\0')) this.addWatchFile(file);
      return `export default ${JSON.stringify(chunk.code)};`;
    },
  };
}

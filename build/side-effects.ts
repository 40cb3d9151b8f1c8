import type { Plugin } from 'vite';

/**
 * Keeps each module of the library in a file of its own, and declares that none has side effects. A bundler cannot tell
 * that a table or a class's constants are pure, and would keep the YAML parser and the symbolic engine in every program.
 */
export function withoutSideEffects(): Plugin {
  return {
    name: 'without-side-effects',
    apply: 'build',
    outputOptions: (options) => ({
      ...options,
      preserveModules: true,
      preserveModulesRoot: 'src',
      // npm leaves any folder called node_modules out of a package.
      entryFileNames: ({ name }) => `${name.replace(/.*node_modules\//, 'vendor/').replace(/[^\w./-]/g, '_')}.js`,
    }),
    generateBundle() {
      const source = JSON.stringify({ type: 'module', sideEffects: false });
      this.emitFile({ type: 'asset', fileName: 'package.json', source });
    },
  };
}

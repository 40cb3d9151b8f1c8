import { fused, plain } from './assembly/filtering.ts?assemblyscript';
import { compileModule } from './compile-module.ts';

let compiled: WebAssembly.Module | undefined;

/** The kernels without the adaptive ones, so that a program that only filters does not ship those. */
export function filterModule(): WebAssembly.Module {
  compiled ??= compileModule(fused, plain);
  return compiled;
}

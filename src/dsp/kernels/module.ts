import { fused, plain } from './assembly/index.ts?assemblyscript';
import { compileModule } from './compile-module.ts';

let compiled: WebAssembly.Module | undefined;

/** All the kernels. A worklet gets this module in its options. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= compileModule(fused, plain);
  return compiled;
}

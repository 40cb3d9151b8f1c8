import { fused, plain } from './assembly/index.ts?assemblyscript';

let compiled: WebAssembly.Module | undefined;

const bytesOf = (hex: string) => Uint8Array.from(hex.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));

/** The kernels, with fused multiply-add if the engine has it. A worklet gets this module in its options. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(bytesOf(WebAssembly.validate(bytesOf(fused)) ? fused : plain));
  return compiled;
}

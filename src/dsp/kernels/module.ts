import base64 from './assembly/index.ts?assemblyscript';

let compiled: WebAssembly.Module | undefined;

/** Not for the audio thread, which has no `atob` and is handed the module instead. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
  return compiled;
}

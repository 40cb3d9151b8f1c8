const bytesOf = (hex: string) => Uint8Array.from(hex.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));

/** The build with fused multiply-add if the engine has that, and else the plain one. */
export const compileModule = (fused: string, plain: string): WebAssembly.Module =>
  new WebAssembly.Module(bytesOf(WebAssembly.validate(bytesOf(fused)) ? fused : plain));

/** A frame is a pair of channels in one vector of two doubles. */
export const FRAME_BYTES = 16;
export const MAX_FRAMES = 128;
export const SECTIONS_PER_PASS = 4;

/** The exports of assembly/, where each is described. Buffers are byte addresses in `memory`. */
export interface Kernels {
  memory: WebAssembly.Memory;
  clear(target: number, bytes: number): void;
  copy(target: number, source: number, frames: number): void;
  scale(buffer: number, frames: number, gain: number): void;
  addScaled(target: number, source: number, frames: number, gain: number): void;
  blend(rising: number, falling: number, frames: number, position: number, length: number): void;
  interleave(target: number, left: number, right: number, frames: number): void;
  deinterleave(left: number, right: number, source: number, frames: number): 0 | 1;
  biquads(buffer: number, frames: number, coefficients: number, state: number, passes: number): void;
  sparseFir: DelayLineKernel;
  sparseRecursion: DelayLineKernel;
  directFir(target: number, source: number, frames: number, taps: number, count: number): void;
  forwardFft(spectrum: number, window: number, scratch: number, twiddles: number, size: number): void;
  inverseFft(target: number, spectrum: number, scratch: number, twiddles: number, size: number): void;
  kalmanPredict(echo: number, doubt: number, weights: number, variances: number, far: number, bins: number): void;
  kalmanCorrect(
    weights: number,
    variances: number,
    far: number,
    error: number,
    trust: number,
    bins: number,
    first: number,
    second: number,
  ): void;
  rlsUpdate(
    upper: number,
    diagonal: number,
    inputs: number,
    gain: number,
    taps: number,
    kept: number,
    doubt: number,
  ): number;
  multiplyAddSpectra(sum: number, signal: number, filter: number, bins: number): void;
}

type DelayLineKernel = (
  buffer: number,
  frames: number,
  line: number,
  length: number,
  position: number,
  taps: number,
  count: number,
) => void;

/** Kernels with a memory of their own. */
export const instantiate = (module: WebAssembly.Module): Kernels =>
  new WebAssembly.Instance(module).exports as unknown as Kernels;

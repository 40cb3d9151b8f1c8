import { BIN_BYTES, doubleIndexOf, FRAME_BYTES } from '../kernels/address.ts';
import { filterModule } from '../kernels/filter-module.ts';
import { RealFft, twiddlesFor } from '../kernels/real-fft.ts';
import { type KernelsWithHeap, ownKernels } from '../kernels/shared-kernels.ts';
import type { Level } from './convolver.ts';

/** Kept between calls, since a page may have only so many WebAssembly memories. */
let scratch: KernelsWithHeap | undefined;

/** The spectra of the taps from `size` to before `end`, in partitions of `size` taps. */
export function partition(taps: Float64Array, size: number, end: number): Level {
  scratch ??= ownKernels(filterModule());
  const memory = scratch.heap.lease();
  const fft = new RealFft(scratch.kernels, memory, size);
  const window = memory.state(2 * size * FRAME_BYTES);
  const spectrum = memory.state((size + 1) * BIN_BYTES);
  const doubles = new Float64Array(scratch.kernels.memory.buffer);
  const frames = doubles.subarray(doubleIndexOf(window));
  const bins = doubles.subarray(doubleIndexOf(spectrum));

  const count = Math.max(0, Math.ceil(Math.min(end, taps.length) / size) - 1);
  const stride = 2 * size + 2;
  const spectra = new Float64Array(count * stride);
  for (let part = 0; part < count; part++) {
    for (let n = 0; n < size; n++) frames[2 * n] = taps[(part + 1) * size + n] ?? 0;
    fft.forward(spectrum, window);
    // `forward` doubles. Convolving by it and the inverse scales by 4·size, which is cancelled here, at no cost in real time.
    for (let k = 0; k < stride; k++) spectra[part * stride + k] = bins[2 * k] / (8 * size);
  }
  memory.release();
  return { size, count, spectra, twiddles: twiddlesFor(size) };
}

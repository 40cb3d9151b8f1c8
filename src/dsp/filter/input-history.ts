import type { Lease } from '../kernels/heap.ts';
import { type Kernels, MAX_FRAMES } from '../kernels/kernels.ts';

/** 2.7 s at 48 kHz. */
export const HISTORY_FRAMES = 2 ** 17;
const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** Carries samples into and out of the kernels' memory, and keeps the recent input there in a ring. */
export class InputHistory {
  private readonly rings: number[];
  private readonly outputs: number[];
  private ringViews: Float32Array[] = [];
  private outputViews: Float32Array[] = [];
  private position = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly memory: Lease,
    private readonly channels: number,
  ) {
    this.rings = Array.from({ length: channels }, () => memory.state(HISTORY_FRAMES * SAMPLE_BYTES));
    this.outputs = [0, 1].map(() => memory.state(MAX_FRAMES * SAMPLE_BYTES));
  }

  /** Needed after the memory may have grown. */
  refreshViews(): void {
    const { buffer } = this.kernels.memory;
    this.ringViews = this.rings.map((address) => new Float32Array(buffer, address, HISTORY_FRAMES));
    this.outputViews = this.outputs.map((address) => new Float32Array(buffer, address, MAX_FRAMES));
  }

  clear(): void {
    this.memory.clearState();
  }

  /** How many of the `wanted` frames, starting `ago` frames back, one kernel call can take. */
  contiguous(ago: number, wanted: number): number {
    return Math.min(wanted, MAX_FRAMES, HISTORY_FRAMES - this.indexOf(ago));
  }

  /** Stores as many of the `wanted` frames as one kernel call can take, and returns their number. */
  record(input: readonly Float32Array[], offset: number, wanted: number): number {
    const frames = this.contiguous(0, wanted);
    for (let channel = 0; channel < this.channels; channel++) {
      const ring = this.ringViews[channel];
      const samples: Float32Array | undefined = input[channel];
      if (!samples) ring.fill(0, this.position, this.position + frames);
      else if (samples.length === frames) ring.set(samples, this.position);
      else for (let n = 0; n < frames; n++) ring[this.position + n] = samples[offset + n];
    }
    return frames;
  }

  advance(frames: number): void {
    this.position = (this.position + frames) % HISTORY_FRAMES;
  }

  read(buffer: number, pair: number, ago: number, frames: number): void {
    const offset = this.indexOf(ago) * SAMPLE_BYTES;
    const right = Math.min(2 * pair + 1, this.channels - 1);
    this.kernels.interleave(buffer, this.rings[2 * pair] + offset, this.rings[right] + offset, frames);
  }

  /** False if the buffer had overflowed. The output is finite either way. */
  write(output: readonly Float32Array[], offset: number, buffer: number, pair: number, frames: number): boolean {
    const sound = this.kernels.deinterleave(this.outputs[0], this.outputs[1], buffer, frames);
    for (let side = 0; side < 2 && 2 * pair + side < this.channels; side++) {
      const samples = output[2 * pair + side];
      const view = this.outputViews[side];
      if (frames === MAX_FRAMES) samples.set(view, offset);
      else for (let n = 0; n < frames; n++) samples[offset + n] = view[n];
    }
    return sound === 1;
  }

  private indexOf(ago: number): number {
    return (this.position - ago + HISTORY_FRAMES) % HISTORY_FRAMES;
  }
}

import { type ByteAddress, byteOffsetOf, plusBytes } from '../kernels/address.ts';
import type { Lease } from '../kernels/heap.ts';
import { type Kernels, MAX_FRAMES } from '../kernels/kernels.ts';

/** 2.7 s at 48 kHz. */
export const HISTORY_FRAMES = 2 ** 17;
const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/**
 * Copies samples into and out of the kernels' memory. The input goes into a ring buffer for each channel, so that a new
 * program can be warmed up on the recent past.
 */
export class InputHistory {
  private readonly rings: ByteAddress[];
  private readonly outputs: ByteAddress[];
  private ringViews: Float32Array[] = [];
  private outputViews: Float32Array[] = [];
  private position = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly memory: Lease,
    private readonly channels: number,
  ) {
    // The kernel reads samples in twos, and so may read one past the end.
    this.rings = Array.from({ length: channels }, () => memory.state((HISTORY_FRAMES + 1) * SAMPLE_BYTES));
    this.outputs = [0, 1].map(() => memory.state(MAX_FRAMES * SAMPLE_BYTES));
  }

  get isDetached(): boolean {
    return this.ringViews[0].length === 0;
  }

  /** Call it after any allocation: growing the memory detaches the views. */
  refreshViews(): void {
    const { buffer } = this.kernels.memory;
    this.ringViews = this.rings.map((address) => new Float32Array(buffer, byteOffsetOf(address), HISTORY_FRAMES));
    this.outputViews = this.outputs.map((address) => new Float32Array(buffer, byteOffsetOf(address), MAX_FRAMES));
  }

  clear(): void {
    this.memory.clearState();
    this.position = 0;
  }

  /** How many of `maxFrames`, from `delayFrames` back, fit one kernel call without wrapping around the ring. */
  contiguousFrames(delayFrames: number, maxFrames: number): number {
    return Math.min(maxFrames, MAX_FRAMES, HISTORY_FRAMES - this.indexOf(delayFrames));
  }

  /** Stores up to `maxFrames` of the input from `offset` on, and returns how many. `advance` then moves past them. */
  record(input: readonly Float32Array[], offset: number, maxFrames: number): number {
    const frames = this.contiguousFrames(0, maxFrames);
    const { position } = this;
    for (let channel = 0; channel < this.channels; channel++) {
      const ring = this.ringViews[channel];
      const samples: Float32Array | undefined = input[channel];
      if (!samples) ring.fill(0, position, position + frames);
      else if (samples.length === frames) ring.set(samples, position);
      else for (let n = 0; n < frames; n++) ring[position + n] = samples[offset + n];
    }
    return frames;
  }

  advance(frames: number): void {
    this.position = (this.position + frames) % HISTORY_FRAMES;
  }

  /** Interleaves a pair of channels into `buffer`. A last channel without a partner fills both lanes. */
  read(buffer: ByteAddress, pair: number, delayFrames: number, frames: number): void {
    const bytes = this.indexOf(delayFrames) * SAMPLE_BYTES;
    const right = Math.min(2 * pair + 1, this.channels - 1);
    this.kernels.interleave(
      buffer,
      plusBytes(this.rings[2 * pair], bytes),
      plusBytes(this.rings[right], bytes),
      frames,
    );
  }

  /**
   * Copies `buffer` to a pair of output channels. Returns false if a sample overflowed; that one is written as zero.
   */
  write(output: readonly Float32Array[], offset: number, buffer: ByteAddress, pair: number, frames: number): boolean {
    const isInRange = this.kernels.deinterleave(this.outputs[0], this.outputs[1], buffer, frames);
    for (let side = 0; side < 2 && 2 * pair + side < this.channels; side++) {
      const samples = output[2 * pair + side];
      const view = this.outputViews[side];
      // A caller's output may be a plain array.
      if (frames === MAX_FRAMES && samples.set) samples.set(view, offset);
      else for (let n = 0; n < frames; n++) samples[offset + n] = view[n];
    }
    return isInRange === 1;
  }

  private indexOf(delayFrames: number): number {
    return (this.position - delayFrames + HISTORY_FRAMES) % HISTORY_FRAMES;
  }
}

import type { Allocator } from '../kernels/heap.ts';
import { FRAME_BYTES, type Kernels } from '../kernels/kernels.ts';

/** Each level starts at a tap equal to its block size, so its result is due just as its block is complete. */
export const BLOCK_SIZES = [64, 512, 4096];
const [TICK] = BLOCK_SIZES;
const BIN_BYTES = 2 * FRAME_BYTES;

/** `count` partitions of `size` taps each, as spectra of `size + 1` bins. */
export interface Level {
  size: number;
  count: number;
  spectra: Float64Array;
  twiddles: Float64Array;
}

/** Uniformly partitioned overlap-save convolution. */
class PartitionedLevel {
  /** The block before this one, and then this one. */
  readonly window: number;
  readonly output: number;
  readonly size: number;
  filled = 0;
  private readonly count: number;
  private readonly filter: number;
  private readonly twiddles: number;
  private readonly history: number;
  private readonly sum: number;
  private readonly scratch: number;
  private newest = 0;

  constructor(
    private readonly kernels: Kernels,
    memory: Allocator,
    { size, count, spectra, twiddles }: Level,
  ) {
    this.size = size;
    this.count = count;
    this.filter = memory.constants(spectra);
    this.twiddles = memory.constants(twiddles);
    this.window = memory.state(2 * size * FRAME_BYTES);
    this.output = memory.state(size * FRAME_BYTES);
    this.history = memory.state(count * (size + 1) * BIN_BYTES);
    this.sum = memory.state((size + 1) * BIN_BYTES);
    this.scratch = memory.state(2 * size * BIN_BYTES);
  }

  /** Only the newest block must wait until it is complete. The older ones' share is spread over the ticks before. */
  tick(): void {
    const { kernels, size, count, filled } = this;
    const bins = filled === size ? TICK + 1 : TICK;
    for (let part = 1; part < count; part++)
      this.accumulate(part, (this.newest + count + 1 - part) % count, filled - TICK, bins);
    if (filled < size) return;

    if (count > 0) {
      this.newest = (this.newest + 1) % count;
      kernels.forwardFft(
        this.history + this.newest * (size + 1) * BIN_BYTES,
        this.window,
        this.scratch,
        this.twiddles,
        size,
      );
      this.accumulate(0, this.newest, 0, size + 1);
      kernels.inverseFft(this.output, this.sum, this.scratch, this.twiddles, size);
      kernels.clear(this.sum, (size + 1) * BIN_BYTES);
    }
    kernels.copy(this.window, this.window + size * FRAME_BYTES, size);
    this.filled = 0;
  }

  private accumulate(part: number, slot: number, firstBin: number, bins: number): void {
    const stride = this.size + 1;
    const signal = slot * stride + firstBin;
    const filter = part * stride + firstBin;
    this.kernels.multiplyAddSpectra(
      this.sum + firstBin * BIN_BYTES,
      this.history + signal * BIN_BYTES,
      this.filter + filter * FRAME_BYTES,
      bins,
    );
  }
}

/** A long FIR without latency: the first taps directly, the rest in ever larger blocks (Gardner, 1995). */
export class Convolver {
  private readonly head: number;
  private readonly headLength: number;
  private readonly levels: PartitionedLevel[];

  constructor(
    private readonly kernels: Kernels,
    memory: Allocator,
    taps: Float64Array,
    levels: Level[],
  ) {
    this.headLength = Math.min(TICK, taps.length);
    this.head = memory.constants(taps.subarray(0, TICK));
    this.levels = levels.map((level) => new PartitionedLevel(kernels, memory, level));
  }

  run(buffer: number, frames: number): void {
    const { kernels, levels } = this;
    const first = levels[0];
    for (let done = 0; done < frames; ) {
      const count = Math.min(frames - done, TICK - first.filled);
      const at = buffer + done * FRAME_BYTES;
      for (let k = 0; k < levels.length; k++) {
        kernels.copy(levels[k].window + (levels[k].size + levels[k].filled) * FRAME_BYTES, at, count);
      }
      kernels.directFir(at, first.window + (TICK + first.filled) * FRAME_BYTES, count, this.head, this.headLength);
      for (let k = 0; k < levels.length; k++) {
        const level = levels[k];
        kernels.addScaled(at, level.output + level.filled * FRAME_BYTES, count, 1);
        level.filled += count;
        if (level.filled % TICK === 0) level.tick();
      }
      done += count;
    }
  }
}

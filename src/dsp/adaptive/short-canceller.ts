import type { AdaptiveFilter } from './adaptive-filter.ts';
import type { Canceller, PathResponse } from './canceller.ts';

const ERROR_SECONDS = 0.02;
const LEVEL_SECONDS = 2;
/** A result with this many times the power of the loudest recent input has diverged. */
const DIVERGED = 10;
/** Double talk is noticed late, so holding goes back to weights that are at least this old. */
const ROLLBACK_SECONDS = 0.05;

/** Cancels with a filter that learns sample by sample. If that diverges, it is reset and stops learning. */
export class ShortCanceller implements Canceller {
  readonly latency = 0;
  /** Until the step is changed. */
  hasDiverged = false;
  private isHeld = false;
  private readonly older: Float64Array;
  private readonly newer: Float64Array;
  private readonly rollbackSamples: number;
  private samplesLearned = 0;
  private readonly smoothing: number;
  private readonly decay: number;
  private frozen = false;
  private errorPower = 0;
  private peak = 0;

  constructor(
    private readonly filter: AdaptiveFilter,
    sampleRate: number,
  ) {
    this.older = filter.weights.slice();
    this.newer = filter.weights.slice();
    this.rollbackSamples = Math.round(ROLLBACK_SECONDS * sampleRate);
    this.smoothing = 1 / (ERROR_SECONDS * sampleRate);
    this.decay = Math.exp(-1 / (LEVEL_SECONDS * sampleRate));
  }

  cancel(reference: number, spoiled: number): number {
    const { filter } = this;
    filter.shiftIn(reference);
    const error = spoiled - filter.predict();
    this.peak = Math.max(this.decay * this.peak, Math.abs(spoiled), 1e-3);
    this.errorPower += this.smoothing * (error * error + 1e-20 - this.errorPower);
    if (!(this.errorPower < DIVERGED * this.peak * this.peak)) {
      filter.reset();
      this.older.fill(0);
      this.newer.fill(0);
      this.hasDiverged = true;
      this.errorPower = 0;
      return spoiled;
    }
    if (!this.frozen && !this.isHeld && !this.hasDiverged) this.learn(error);
    // On its way to diverging, it must not be heard any louder than what it was given.
    return Math.max(-2 * this.peak, Math.min(2 * this.peak, error));
  }

  /** Called at each sample, with whether a second voice would teach it wrongly. */
  hold(isHeld: boolean): void {
    if (isHeld && !this.isHeld && !this.frozen) {
      this.filter.weights.set(this.older);
      this.newer.set(this.older);
    }
    this.isHeld = isHeld;
  }

  tune(step: number, frozen: boolean): void {
    if (step !== this.filter.step) this.hasDiverged = false;
    this.filter.step = step;
    this.frozen = frozen;
  }

  learned(): PathResponse {
    return { firstLag: 0, taps: Float32Array.from(this.filter.weights) };
  }

  private learn(error: number): void {
    this.filter.adapt(error);
    if (++this.samplesLearned < this.rollbackSamples) return;
    this.samplesLearned = 0;
    this.older.set(this.newer);
    this.newer.set(this.filter.weights);
  }
}

/** -1 dBFS, which leaves room for peaks between the samples. */
export const CEILING = 0.891;
const LOOKAHEAD_SECONDS = 0.0015;
/** Half a period of the lowest bass, so that the gain does not follow the waveform. */
const HOLD_SECONDS = 0.025;
const RELEASE_SECONDS = 0.15;

const finiteOrZero = (sample: number): number => (Number.isFinite(sample) ? sample : 0);

/** A stereo look-ahead limiter. Below the ceiling it is a pure delay of `latency` frames. */
export class Limiter {
  readonly latency: number;
  /** The least gain since a reader last set this to one. */
  leastGain = 1;
  private readonly holdFrames: number;
  private readonly release: number;
  private readonly left: Float32Array;
  private readonly right: Float32Array;
  private readonly gains: Float64Array;
  private gainSum: number;
  private position = 0;
  private heldFrames = 0;
  private peak = 0;
  private previousPeak = 0;
  private envelope = 1;

  constructor(sampleRate: number) {
    this.latency = Math.ceil(LOOKAHEAD_SECONDS * sampleRate);
    this.holdFrames = Math.ceil(HOLD_SECONDS * sampleRate);
    this.release = 1 / (RELEASE_SECONDS * sampleRate);
    this.left = new Float32Array(this.latency);
    this.right = new Float32Array(this.latency);
    this.gains = new Float64Array(this.latency).fill(1);
    this.gainSum = this.latency;
  }

  /** In place. Does not allocate. */
  process(left: Float32Array, right: Float32Array): void {
    for (let n = 0; n < left.length; n++) {
      const newLeft = finiteOrZero(left[n]);
      const newRight = finiteOrZero(right[n]);
      // The mean of the last envelope values is low enough for the delayed frame, since each of them is.
      const gain = this.smooth(this.follow(Math.max(Math.abs(newLeft), Math.abs(newRight))));
      this.leastGain = Math.min(this.leastGain, gain);
      left[n] = Math.max(-CEILING, Math.min(CEILING, this.left[this.position] * gain));
      right[n] = Math.max(-CEILING, Math.min(CEILING, this.right[this.position] * gain));
      this.left[this.position] = newLeft;
      this.right[this.position] = newRight;
      this.position = (this.position + 1) % this.latency;
    }
  }

  private follow(level: number): number {
    if (++this.heldFrames === this.holdFrames) {
      this.previousPeak = this.peak;
      this.peak = 0;
      this.heldFrames = 0;
    }
    this.peak = Math.max(this.peak, level);
    const recovered = this.envelope + (1.001 - this.envelope) * this.release;
    this.envelope = Math.min(1, recovered, CEILING / Math.max(this.peak, this.previousPeak));
    return this.envelope;
  }

  private smooth(envelope: number): number {
    this.gainSum += envelope - this.gains[this.position];
    this.gains[this.position] = envelope;
    // Added up afresh each round, so that rounding cannot build up.
    if (this.position === 0) {
      this.gainSum = 0;
      for (let k = 0; k < this.latency; k++) this.gainSum += this.gains[k];
    }
    return this.gainSum / this.latency;
  }
}

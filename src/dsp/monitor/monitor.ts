import { Limiter } from './limiter.ts';

export interface Reading {
  /** Of the output, as a fraction of full scale. */
  peak: number;
  /** One while the limiter is idle. */
  limiterGain: number;
}

const SWITCH_SECONDS = 0.02;

const towards = (value: number, target: number, step: number): number =>
  value < target ? Math.min(target, value + step) : Math.max(target, value - step);

/** The one way to the speakers: a choice of input, the limiter, and last the volume, which so bounds every sound. */
export class Monitor {
  private readonly limiter: Limiter;
  private readonly step: number;
  private readonly fades: Float64Array;
  private selected = -1;
  private volume = 0;
  private wantedVolume = 0;
  private peak = 0;

  constructor(inputs: number, sampleRate: number) {
    this.limiter = new Limiter(sampleRate);
    this.step = 1 / (SWITCH_SECONDS * sampleRate);
    this.fades = new Float64Array(inputs);
  }

  /** An `input` that does not exist is silence. The volume is a gain of at most one. */
  set(input: number, volume: number): void {
    this.selected = input;
    this.wantedVolume = volume > 0 ? Math.min(1, volume) : 0;
  }

  /** Each input has up to two channels. Does not allocate. */
  process(inputs: readonly (readonly Float32Array[])[], left: Float32Array, right: Float32Array): void {
    left.fill(0);
    right.fill(0);
    for (let index = 0; index < this.fades.length; index++) this.mix(index, inputs[index], left, right);
    this.limiter.process(left, right);
    for (let n = 0; n < left.length; n++) {
      this.volume = towards(this.volume, this.wantedVolume, this.step);
      left[n] *= this.volume;
      right[n] *= this.volume;
      this.peak = Math.max(this.peak, Math.abs(left[n]), Math.abs(right[n]));
    }
  }

  /** Covers the time since the last reading. */
  takeReading(): Reading {
    const reading = { peak: this.peak, limiterGain: this.limiter.leastGain };
    this.peak = 0;
    this.limiter.leastGain = 1;
    return reading;
  }

  private mix(index: number, channels: readonly Float32Array[], left: Float32Array, right: Float32Array): void {
    const target = Number(index === this.selected);
    let fade = this.fades[index];
    if (fade === 0 && target === 0) return;
    for (let n = 0; n < left.length; n++) {
      fade = towards(fade, target, this.step);
      if (channels.length === 0) continue;
      const weight = fade * fade * (3 - 2 * fade);
      left[n] += weight * channels[0][n];
      right[n] += weight * channels[channels.length - 1][n];
    }
    this.fades[index] = fade;
  }
}

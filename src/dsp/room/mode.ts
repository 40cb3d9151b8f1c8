import { type Complex, polar } from '../algebra/complex.ts';

/** An amplitude falls by this many nepers in T60. */
export const LN_1000 = Math.log(1000);

/** amplitude · 1000^(-t/t60) · cos(2π·frequency·t + phase) */
export interface Mode {
  frequency: number;
  t60: number;
  /** The peak of its own frequency response. */
  levelDb: number;
  amplitude: number;
  phase: number;
}

export type Ringing = Omit<Mode, 'levelDb'>;

export const poleOf = ({ frequency, t60 }: Ringing, sampleRate: number): Complex =>
  polar(Math.exp(-LN_1000 / (t60 * sampleRate)), (2 * Math.PI * frequency) / sampleRate);

export const qualityOf = ({ frequency, t60 }: Ringing): number => (Math.PI * frequency * t60) / LN_1000;

/** The impulse response of the modes together. */
export function ring(modes: Ringing[], length: number, sampleRate: number): Float64Array {
  const samples = new Float64Array(length);
  for (const mode of modes) {
    const pole = poleOf(mode, sampleRate);
    let { re, im } = polar(mode.amplitude, mode.phase);
    // It stops 180 dB down.
    for (let n = 0, end = Math.min(length, 3 * mode.t60 * sampleRate); n < end; n++) {
      samples[n] += re;
      const next = re * pole.re - im * pole.im;
      im = re * pole.im + im * pole.re;
      re = next;
    }
  }
  return samples;
}

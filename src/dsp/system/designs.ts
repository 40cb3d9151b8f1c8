import { exactly } from '../algebra/fractions.ts';
import { InputError } from '../input-error.ts';
import type { Band } from './band.ts';
import { product, reciprocal } from './compose.ts';
import { System } from './system.ts';

/** b(z⁻¹)/a(z⁻¹), with the doubles taken as exact. */
export function fromDoubles(b: readonly number[], a: readonly number[] = [1]): System {
  if (!b.every(Number.isFinite) || !a.every(Number.isFinite)) {
    throw new InputError('A coefficient of this filter is beyond the range of a double.');
  }
  return product([System.fromTaps(b.map(exactly)), reciprocal(System.fromTaps(a.map(exactly)))]);
}

/** The frequency in radians a sample. It must lie strictly between DC and Nyquist. */
export function radiansOf(hz: number, sampleRate: number): number {
  if (!(hz > 0 && hz < sampleRate / 2)) {
    throw new InputError(
      `The frequency must lie between 0 and ${sampleRate / 2} Hz (half the sample rate), not at ${hz}.`,
    );
  }
  return (2 * Math.PI * hz) / sampleRate;
}

/** A biquad from Robert Bristow-Johnson's Audio EQ Cookbook, not normalised to a₀ = 1. The band pass peaks at 0 dB. */
export function bandCoefficients({ shape, hz, gainDb, q }: Band, sampleRate: number): [b: number[], a: number[]] {
  if (!(q > 0)) throw new InputError(`Q must be above zero, not ${q}.`);
  const radians = radiansOf(hz, sampleRate);
  const cos = Math.cos(radians);
  const alpha = Math.sin(radians) / (2 * q);
  const amplitude = 10 ** (gainDb / 40);
  const resonance = (width: number) => [1 + width, -2 * cos, 1 - width];
  // The low shelf's numerator, for the cookbook's A = a. Its denominator is the same with 1/A, and z → -z (sign = -1)
  // turns it into the high shelf.
  const shelf = (a: number, sign: number) => {
    const even = a + 1 - sign * (a - 1) * cos;
    const slope = 2 * Math.sqrt(a) * alpha;
    return [even + slope, 2 * (sign * (a - 1) - (a + 1) * cos), even - slope];
  };
  switch (shape) {
    case 'peak':
      return [resonance(alpha * amplitude), resonance(alpha / amplitude)];
    case 'lowshelf':
      return [shelf(amplitude, 1), shelf(1 / amplitude, 1)];
    case 'highshelf':
      return [shelf(amplitude, -1), shelf(1 / amplitude, -1)];
    case 'lowpass':
      return [[1, 2, 1].map((c) => c * Math.sin(radians / 2) ** 2), resonance(alpha)];
    case 'highpass':
      return [[1, -2, 1].map((c) => c * Math.cos(radians / 2) ** 2), resonance(alpha)];
    case 'bandpass':
      return [[alpha, 0, -alpha], resonance(alpha)];
    case 'notch':
      return [resonance(0), resonance(alpha)];
    case 'allpass':
      return [resonance(-alpha), resonance(alpha)];
  }
}

export const designBand = (band: Band, sampleRate: number): System =>
  fromDoubles(...bandCoefficients(band, sampleRate));

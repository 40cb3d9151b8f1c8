import { InputError } from '../input-error.ts';
import { radiansOf } from '../system/designs.ts';

export type FilterType = 'low' | 'high' | 'pass' | 'stop';

/** One edge for a low or high pass, and two for a band pass or band stop. */
export interface Edges {
  type: FilterType;
  hz: number[];
}

export function checkEdges({ type, hz }: Edges, sampleRate: number): void {
  if (hz.length !== (type === 'low' || type === 'high' ? 1 : 2))
    throw new InputError(
      'A low or high pass takes one frequency, and a band pass or band stop takes two, as in [300 3400].',
    );
  for (const edge of hz) radiansOf(edge, sampleRate);
  if (hz[1] <= hz[0]) throw new InputError('The lower edge of a band comes first.');
}

export function checkOrder(order: number, most: number): void {
  if (!Number.isInteger(order) || order < 1 || order > most)
    throw new InputError(`The order must be a whole number from 1 to ${most}, not ${order}.`);
}

/** A band of a FIR design, in radians a sample. The wanted gain runs straight from one edge to the other. */
export interface WeightedBand {
  from: number;
  to: number;
  gains: [number, number];
  weight: number;
}

export const wantedGain = ({ from, to, gains }: WeightedBand, radians: number): number =>
  gains[0] + ((gains[1] - gains[0]) * (radians - from)) / (to - from);

/** From MATLAB's arguments: a pair of edges and a pair of gains for each band, and one weight. */
export function weightedBands(
  edgesHz: number[],
  gains: number[],
  weights: number[] | undefined,
  sampleRate: number,
): WeightedBand[] {
  const count = edgesHz.length / 2;
  if (!Number.isInteger(count) || count === 0 || (gains.length !== edgesHz.length && gains.length !== count))
    throw new InputError('Each band takes two edges and two gains, as in [0 3000 4500 24000], [1 1 0 0].');
  if (weights && (weights.length !== count || !weights.every((weight) => weight > 0)))
    throw new InputError(`There are ${count} bands, and each takes one weight above zero.`);
  const radians = edgesHz.map((hz) => (2 * Math.PI * hz) / sampleRate);
  const rises = edgesHz.every((hz, k) => hz >= (edgesHz[k - 1] ?? 0) && (k % 2 === 0 || hz > edgesHz[k - 1]));
  if (!rises || edgesHz[edgesHz.length - 1] > sampleRate / 2)
    throw new InputError(`The edges must rise, from 0 to at most ${sampleRate / 2} Hz (half the sample rate).`);
  return Array.from({ length: count }, (_, k) => ({
    from: radians[2 * k],
    to: radians[2 * k + 1],
    gains: gains.length === count ? [gains[k], gains[k]] : [gains[2 * k], gains[2 * k + 1]],
    weight: weights?.[k] ?? 1,
  }));
}

/** A symmetric filter of odd order has a zero at the Nyquist frequency. */
export function checkParity(order: number, bands: WeightedBand[]): void {
  const last = bands[bands.length - 1];
  if (order % 2 === 1 && last.to > Math.PI - 1e-12 && last.gains[1] !== 0)
    throw new InputError(`An odd order has no gain at half the sample rate. Take ${order + 1}.`);
}

/** The real gain of symmetric taps, without their linear phase. By Clenshaw's rule for Σ c·cos((m + ½)ω) or Σ c·cos mω. */
export function amplitudeOf(taps: ArrayLike<number>, radians: number): number {
  const isOdd = taps.length % 2 === 1;
  const twiceCos = 2 * Math.cos(radians);
  const middle = Math.floor(taps.length / 2);
  let last = 0;
  let before = 0;
  for (let k = 0; k < middle; k++) {
    const next = 2 * taps[k] + twiceCos * last - before;
    before = last;
    last = next;
  }
  return isOdd ? taps[middle] + (twiceCos / 2) * last - before : (last - before) * Math.cos(radians / 2);
}

import { InputError } from '../input-error.ts';
import { amplitudeOf, checkEdges, type Edges } from './bands.ts';

/** A window at x, which runs from -1 to 1 over the taps. */
export type Window = (x: number, taps: number) => number;

/** The modified Bessel function I₀, by its power series. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

const MAX_BETA = 100;

export function kaiser(beta: number): Window {
  if (!(beta >= 0 && beta <= MAX_BETA))
    throw new InputError(`Kaiser's β must lie from 0 to ${MAX_BETA}, not at ${beta}.`);
  return (x) => besselI0(beta * Math.sqrt(1 - x * x)) / besselI0(beta);
}

const hann: Window = (x) => 0.5 + 0.5 * Math.cos(Math.PI * x);

export const WINDOWS: Record<string, Window> = {
  hamming: (x) => 0.54 + 0.46 * Math.cos(Math.PI * x),
  hann,
  // MATLAB's hanning leaves out the two zeros at the ends.
  hanning: (x, taps) => hann((x * (taps - 1)) / (taps + 1), taps),
  blackman: (x) => 0.42 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2 * Math.PI * x),
  bartlett: (x) => 1 - Math.abs(x),
  rectwin: () => 1,
  boxcar: () => 1,
};

/** A tap this far below the largest is the rounding error of a zero, and would put a root near infinity. */
const NOISE_FLOOR = 1e-15;

export function withoutNoise(taps: number[]): number[] {
  const floor = NOISE_FLOOR * Math.max(...taps.map(Math.abs));
  return taps.map((tap) => (Math.abs(tap) < floor ? 0 : tap));
}

/** The ideal response times a window, scaled to a gain of one in the middle of the first pass band. */
export function windowedTaps(order: number, edges: Edges, window: Window, sampleRate: number): number[] {
  checkEdges(edges, sampleRate);
  const { type } = edges;
  const [first, second] = edges.hz.map((hz) => (2 * hz) / sampleRate);
  const lowPass = (edge: number, time: number) =>
    time === 0 ? edge : Math.sin(Math.PI * ((edge * time) % 2)) / (Math.PI * time);
  const taps = Array.from({ length: order + 1 }, (_, n) => {
    const time = Math.abs(n - order / 2);
    const band = second === undefined ? lowPass(first, time) : lowPass(second, time) - lowPass(first, time);
    return (
      (type === 'low' || type === 'pass' ? band : Number(time === 0) - band) * window((2 * time) / order, order + 1)
    );
  });
  const gain = amplitudeOf(taps, Math.PI * { low: 0, stop: 0, high: 1, pass: (first + second) / 2 }[type]);
  if (!(Math.abs(gain) > 1e-12)) throw new InputError('This window leaves nothing of so few taps. Raise the order.');
  return withoutNoise(taps.map((tap) => tap / gain));
}

import { angle, type Complex, magnitude } from '../algebra/complex.ts';
import { planResponse } from './frequency-response.ts';
import { planImpulse } from './impulse-response.ts';
import { damped, type Plan, spanOf, stagesOf } from './plan.ts';

/** Magnitude, phase and group delay, on a grid of frequencies. */
export interface Curves {
  db: Float64Array;
  degrees: Float64Array;
  delayMs: Float64Array;
}

export interface TimeResponse {
  /** The index of the first sample: below zero for a system that is not causal. */
  firstIndex: number;
  impulse: Float64Array;
  step: Float64Array;
}

const LOWEST_HZ = 10;
/** Extra grid points around a root, in multiples of its distance to the unit circle, which is its half-bandwidth. */
const NEAR_ROOT = [0.25, 0.5, 1, 2, 4, 8, 24, 72, 216, 648].flatMap((offset) => [offset, -offset]);
const MAX_TRACED_ROOTS = 300;
const MAX_TIME_SAMPLES = 2 ** 18;

/** Roughly the multiplications for one frequency or one sample. It limits the size of a plot. */
const workPerPoint = (plan: Plan): number =>
  stagesOf(plan).reduce((work, stage) => {
    if (stage.kind === 'biquads') return work + 8 * stage.sections.length;
    return (
      work +
      (stage.kind === 'convolution' ? stage.taps.length : stage.kind === 'parallel' ? 4 : 8 * stage.delays.length)
    );
  }, 1);

let lastBaseGrid: number[] = [];

/** It seldom changes from one edit to the next, so the last is kept. */
function baseGrid(count: number, nyquist: number): number[] {
  if (lastBaseGrid.length === 2 * count + 2 && lastBaseGrid[1] === nyquist) return lastBaseGrid;
  lastBaseGrid = [0, nyquist];
  for (let k = 0; k < count; k++) {
    // Jittered, since evenly spaced points would alias with the teeth of a comb.
    const linear = (nyquist * (k + 0.5 + 0.4 * Math.sin(k * k))) / count;
    lastBaseGrid.push(LOWEST_HZ * (nyquist / LOWEST_HZ) ** (k / count), linear);
  }
  return lastBaseGrid;
}

/** Frequencies that serve a linear and a logarithmic axis, and that miss no narrow peak of these roots. */
export function frequencyGrid(plans: Plan[], roots: Complex[], sampleRate: number): Float64Array {
  const nyquist = sampleRate / 2;
  const wanted = plans.some((plan) => spanOf(plan) > 256) ? 2000 : 320;
  const count = Math.max(100, Math.min(wanted, Math.floor(4e7 / Math.max(...plans.map(workPerPoint)))));
  const hz = [...baseGrid(count, nyquist)];
  const upper = roots.filter(({ im }) => im >= 0);
  for (const root of upper.length <= MAX_TRACED_ROOTS ? upper : []) {
    const width = Math.abs(1 - magnitude(root));
    const offsets = [width > 1e-9 ? 0 : 0.001, ...NEAR_ROOT].map((offset) => offset * Math.max(width, 1e-5));
    if (width < 0.03)
      hz.push(
        ...offsets
          .filter((offset) => Math.abs(offset) < Math.max(0.02, 8.1 * width))
          .map((offset) => ((angle(root) + offset) * nyquist) / Math.PI),
      );
  }
  return new Float64Array(hz).sort().filter((value, k, all) => value >= 0 && value <= nyquist && value !== all[k - 1]);
}

export function curvesOf(plan: Plan, hz: Float64Array, sampleRate: number): Curves {
  const { re, im, momentRe, momentIm } = planResponse(
    plan,
    hz.map((value) => (2 * Math.PI * value) / sampleRate),
  );
  const size = re.map((value, k) => Math.hypot(value, im[k]));
  return {
    db: size.map((value) => 20 * Math.log10(value)),
    degrees: re.map((value, k) => (size[k] > 0 ? (180 * Math.atan2(im[k], value)) / Math.PI : Number.NaN)),
    delayMs: size.map((value, k) => {
      const samples = (momentRe[k] * (re[k] / value) + momentIm[k] * (im[k] / value)) / value;
      // The group delay is Re(Σ n·h[n]·z⁻ⁿ / H). Beside a root on the circle that ratio is huge, and its real part is
      // lost.
      const rounding = Number.EPSILON * (Math.hypot(momentRe[k], momentIm[k]) / value) ** 2;
      return rounding < 1e-4 * Math.max(1, Math.abs(samples)) ? (1000 * samples) / sampleRate : Number.NaN;
    }),
  };
}

/**
 * The magnitude to match levels by. A pole on the unit circle has infinite power gain, yet builds up only slowly, so a
 * system whose time constant is over a second is damped to that first.
 */
export function heardDb(
  plan: Plan,
  radius: number | undefined,
  curves: Curves,
  hz: Float64Array,
  sampleRate: number,
): Float64Array {
  const slowest = Math.exp(-1 / sampleRate);
  return radius !== undefined && radius > slowest ? curvesOf(damped(plan, slowest), hz, sampleRate).db : curves.db;
}

/** Long enough to show the response die away, or grow a hundredfold, given the radius of its slowest pole. */
export function timeLength(plan: Plan, radius: number | undefined): number {
  const rate = radius === undefined ? Infinity : Math.abs(Math.log(radius));
  const wanted = spanOf(plan) + (rate < 1e-12 ? Math.max(200, 4 * spanOf(plan)) : Math.log(200) / rate);
  const affordable = Math.max(2 * spanOf(plan), 2 ** 22 / workPerPoint(plan));
  return Math.min(2 ** Math.ceil(Math.log2(Math.max(16, Math.min(wanted + 2, affordable)))), MAX_TIME_SAMPLES);
}

export function withStep(impulse: Float64Array, firstIndex: number): TimeResponse {
  let total = 0;
  const step = impulse.map((value) => {
    total += value;
    return total;
  });
  return { firstIndex, impulse, step };
}

export const timeResponseOf = (plan: Plan, length: number): TimeResponse =>
  withStep(planImpulse(plan, length), 0 - plan.advance);

/** The curves of two systems in series. */
export function curvesInSeries(first: Curves, second: Curves): Curves {
  const added = (part: keyof Curves) => first[part].map((value, k) => value + second[part][k]);
  return {
    db: added('db'),
    delayMs: added('delayMs'),
    degrees: added('degrees').map((sum) => sum - 360 * Math.round(sum / 360)),
  };
}

import { type Complex, magnitude } from '../algebra/complex.ts';
import { compile } from '../filter/compile.ts';
import { runPlan } from '../filter/impulse-response.ts';
import { product } from '../system/compose.ts';
import type { System } from '../system/system.ts';
import { evaluatorOf } from '../transform/closed-form.ts';
import { BACKWARD_DIFFERENCE, discretize, integrated } from '../transform/discretize.ts';
import { closedFormOf } from '../transform/inverse.ts';
import type { RationalOrDelayed } from '../transform/transform.ts';

/** A response, sampled for plotting. */
export interface Trace {
  times: number[];
  values: number[];
}

export interface StepMetrics {
  /** How far the peak passes the final value, as a fraction of that value. */
  overshoot: number;
  /** The time after which the response stays within 2 % of the final value. Infinite if the trace ends before that. */
  settlingTime: number;
}

const TRACE_POINTS = 1500;
const MAX_SAMPLES = 2 ** 15;
/** Half the width of the settling band, as a fraction of the final value. */
const SETTLING_BAND = 0.02;
/** Points of the intersample response in each sampling period. */
const POINTS_PER_PERIOD = 10;

/**
 * How long to simulate: 7 time constants of the dominant pole if it is stable, 3 if it is unstable, and about six of
 * the slowest cycles if it is marginal. `rates` are the poles in s (for seconds), or ln of those in z (for samples).
 */
export function horizon(rates: Complex[]): number {
  const dominant = Math.max(...rates.map(({ re }) => re));
  const oscillationTime = 40 / Math.min(1e300, ...rates.map(magnitude).filter(Boolean));
  if (rates.length === 0 || (Math.abs(dominant) < 1e-12 && oscillationTime < 1e-290)) return 10;
  return Math.abs(dominant) < 1e-12 ? oscillationTime : (dominant > 0 ? 3 : -7) / dominant;
}

/** The length at which to show the step response of a system with these poles in z. */
export const stepLengthSamples = (poles: Complex[]): number =>
  Math.ceil(
    Math.min(
      MAX_SAMPLES,
      Math.max(
        16,
        poles.length +
          horizon(poles.filter(magnitude).map((z) => ({ re: Math.log(magnitude(z)), im: Math.atan2(z.im, z.re) }))),
      ),
    ),
  );

/** The step response of a system in s, from its closed form. */
export function continuousStep(closed: System, poles: Complex[]): Trace {
  const evaluate = evaluatorOf(closedFormOf(integrated(closed)));
  const end = horizon(poles);
  const times = Array.from({ length: TRACE_POINTS + 1 }, (_, k) => (end * k) / TRACE_POINTS);
  return { times, values: times.map(evaluate) };
}

/** The step response of a system in z, by running it. */
export function discreteStep(closed: System, samples: number, periodSeconds: number): Trace {
  const values = Array.from(runPlan(compile(closed), new Float64Array(samples).fill(1)));
  return { times: values.map((_, n) => n * periodSeconds), values };
}

/**
 * The step response of a sampled loop between its samples, by the modified z-transform of the plant in s behind a
 * zero-order hold. `drive` is the transfer function from the reference to the input of the hold.
 */
export function intersampleStep(
  plant: RationalOrDelayed,
  drive: System,
  samples: number,
  periodSeconds: number,
): Trace {
  const phases = Array.from({ length: POINTS_PER_PERIOD }, (_, k) => {
    const held = discretize(integrated(plant), { period: periodSeconds, method: 'modified', m: k / POINTS_PER_PERIOD });
    // The modified z-transform is one sample late by definition, so the first value is dropped.
    return discreteStep(product([held, BACKWARD_DIFFERENCE, drive]), samples + 1, periodSeconds).values.slice(1);
  });
  const times = Array.from({ length: samples * POINTS_PER_PERIOD }, (_, k) => (k * periodSeconds) / POINTS_PER_PERIOD);
  return { times, values: times.map((_, k) => phases[k % POINTS_PER_PERIOD][Math.floor(k / POINTS_PER_PERIOD)]) };
}

/** Overshoot and settling time. If the final value is zero, the peak takes its place as the scale. */
export function stepMetrics({ times, values }: Trace, final: number): StepMetrics {
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const size = Math.abs(final) > 1e-9 * peak ? Math.abs(final) : peak;
  const excess = values.reduce((most, value) => Math.max(most, (value - final) * Math.sign(final)), 0);
  const last = values.findLastIndex((value) => Math.abs(value - final) > SETTLING_BAND * size);
  return { overshoot: size > 0 ? excess / size : 0, settlingTime: times[last + 1] ?? Infinity };
}

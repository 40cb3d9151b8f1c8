import { compile } from '../filter/compile.ts';
import { runPlan } from '../filter/impulse-response.ts';
import type { System } from '../system/system.ts';
import { evaluatorOf } from './closed-form.ts';
import { discretize, integrated, type Sampling } from './discretize.ts';
import { closedFormOf } from './inverse.ts';
import { drawable, type SignalPlot, timesFor } from './signal-plot.ts';
import type { RationalOrDelayed } from './transform.ts';

const MAX_SAMPLES = 2000;

/**
 * The samples of the system in z, over the signal in t that they follow: the impulse response, or else the step
 * response.
 */
export function sampledWithPlot(system: RationalOrDelayed, sampling: Sampling): { sampled: System; plot: SignalPlot } {
  const { method, period, m = 0 } = sampling;
  const sampled = discretize(system, sampling);
  const isStep = method !== 'sampled' && method !== 'modified';
  const form = closedFormOf(isStep ? integrated(system) : system);
  const smooth = timesFor(form);
  const count = Math.min(MAX_SAMPLES, Math.floor(smooth[smooth.length - 1] / period) + 2);
  const values = runPlan(compile(sampled), new Float64Array(count).fill(1, 0, isStep ? count : 1));
  const samples = new Map(Array.from(values, (value, n) => [(method === 'modified' ? n - 1 + m : n) * period, value]));
  const x = [...new Set([...smooth, ...samples.keys()])].sort((a, b) => a - b);
  const lines = [
    { label: isStep ? 'step response in s' : 'signal', values: x.map(evaluatorOf(form)).map(drawable) },
    {
      label: isStep ? 'in z' : 'samples',
      values: x.map((time) => drawable(samples.get(time) ?? Number.NaN)),
      isSamples: true,
    },
  ];
  return { sampled, plot: { x, lines } };
}

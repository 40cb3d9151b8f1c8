// All that is shown of a loop K·C·G with unity negative feedback.

import type { Complex } from '../algebra/complex.ts';
import { ONE } from '../algebra/fractions.ts';
import { flatten, leadingDelay, product, reciprocal, scaled } from '../system/compose.ts';
import { dcGain } from '../system/gains.ts';
import { lowestTerms } from '../system/lowest-terms.ts';
import type { Verdict } from '../system/stability.ts';
import type { Variable } from '../system/system.ts';
import { System } from '../system/system.ts';
import { verdictIn } from '../system/verdict.ts';
import type { RationalOrDelayed } from '../transform/transform.ts';
import { delayedGainRanges, delayedStep, pade } from './dead-time.ts';
import type { DelayedLoop } from './frequency-response.ts';
import { closedLoop, decimalFraction } from './loop.ts';
import type { RootLocus } from './open-loop.ts';
import { gainAt, rootLocus, zeroPoleGain } from './open-loop.ts';
import { characteristicPolynomial, gainRanges } from './stable-gains.ts';
import type { StepMetrics, Trace } from './step-response.ts';
import {
  continuousStep,
  discreteStep,
  horizon,
  intersampleStep,
  stepLengthSamples,
  stepMetrics,
} from './step-response.ts';

/** A sampled loop has a plant in s behind a zero-order hold, and is analysed in z. */
export type LoopDomain = 'z' | 's' | 'sampled';

/** What does not depend on the size of K. */
export interface OpenLoop {
  /** The open ranges of K for which the loop is stable. */
  ranges: [number, number][];
  /** Of the poles that zeros cancel, which no gain can move. The ranges hold for the other poles. */
  hiddenVerdict: Verdict;
  locus: RootLocus;
}

export interface ClosedLoop {
  transfer: System;
  /** Of every closed-loop pole, cancelled ones included. */
  verdict: Verdict;
  poles: Complex[];
  step: Trace;
  /** The plant's output between the samples of a sampled loop. */
  between?: Trace;
  /** Absent unless it is stable. `error` is the steady-state error. */
  figures?: StepMetrics & { error: number };
}

export interface Loop {
  domain: LoopDomain;
  /** C·G, without K and without the dead time of a loop in s. */
  rational: System;
  delaySeconds: number;
  /** The poles at s = 0 that a zero of the other block cancels. `rational` cannot show them. */
  hiddenIntegrators: number;
  /** These three serve a sampled loop: its period in seconds, and its plant in s and in z. */
  period: number;
  plant: RationalOrDelayed;
  heldPlant: System;
}

/** Above this, the samples of a sampled loop lie too close to show anything between them. */
const MAX_TRACED_SAMPLES = 400;
/** The locus is traced from this share of the first stability limit: near it, where detail matters, but not on it. */
const LOCUS_START_SHARE = 0.73;

const closedLoopPoles = (loop: System, gain: number): Complex[] =>
  zeroPoleGain(characteristicPolynomial(loop, decimalFraction(gain))).zeros;

/** The product of the denominator's factors that zeros cancel. */
function cancelledPoles(loop: System): System {
  const remaining = lowestTerms(loop).factors.filter(({ exponent }) => exponent < 0);
  return flatten(product([new System(ONE, 0, flatten(loop).denominator), new System(ONE, 0, remaining)]));
}

const variableOf = ({ domain }: Loop): Variable => (domain === 's' ? 's' : 'z');

/** C·G as a ratio, in which a Padé approximant stands for any dead time. */
export const approximated = ({ rational, delaySeconds }: Loop): System =>
  delaySeconds > 0 ? flatten(product([rational, pade(delaySeconds)])) : rational;

/** K·C·G by its roots. */
export const delayedLoop = (loop: Loop, gain: number): DelayedLoop => {
  const roots = zeroPoleGain(lowestTerms(loop.rational));
  return { ...roots, gain: gain * roots.gain, variable: variableOf(loop), delaySeconds: loop.delaySeconds };
};

/** `sign` is that of K, which decides between the root locus and its complement. */
export function analyseOpenLoop(loop: Loop, sign: number): OpenLoop {
  const variable = variableOf(loop);
  const hidden = product([cancelledPoles(loop.rational), System.delay(-loop.hiddenIntegrators)]);
  const hiddenVerdict = verdictIn(variable, reciprocal(hidden));
  const rangesOf = () =>
    loop.delaySeconds > 0 ? delayedGainRanges(delayedLoop(loop, 1)) : gainRanges(variable, loop.rational);
  const ranges = hiddenVerdict === 'unstable' ? [] : rangesOf();
  const limit = ranges.flat().find((gain) => gain * sign > 0 && Number.isFinite(gain)) ?? sign;
  const start = Number((LOCUS_START_SHARE * limit).toPrecision(3));
  const ratio = approximated(loop);
  return { ranges, hiddenVerdict, locus: rootLocus(zeroPoleGain(ratio), start, closedLoopPoles(ratio, start)) };
}

function verdictOf(loop: Loop, gain: number, { ranges, hiddenVerdict }: OpenLoop): Verdict {
  const isAtEdge = ranges.flat().some((edge) => Math.abs(edge - gain) <= 1e-12 * Math.abs(gain));
  const byRanges = isAtEdge
    ? 'marginal'
    : ranges.some(([low, high]) => gain > low && gain < high)
      ? 'stable'
      : 'unstable';
  const characteristic = characteristicPolynomial(loop.rational, decimalFraction(gain));
  const own = loop.delaySeconds > 0 ? byRanges : verdictIn(variableOf(loop), reciprocal(characteristic));
  return own === 'stable' || hiddenVerdict === 'unstable' ? hiddenVerdict : own;
}

export function analyseClosedLoop(loop: Loop, gain: number, open: OpenLoop): ClosedLoop {
  const { domain, delaySeconds, period, plant, heldPlant } = loop;
  const ratio = approximated(loop);
  const transfer = closedLoop(variableOf(loop), ratio, decimalFraction(gain));
  const verdict = verdictOf(loop, gain, open);
  const modes = closedLoopPoles(ratio, gain);
  const samples = stepLengthSamples(modes);
  const isProper = leadingDelay(loop.rational) >= 0;
  const delayed =
    delaySeconds > 0 && isProper
      ? delayedStep(scaled(loop.rational, decimalFraction(gain)), delaySeconds, horizon(modes))
      : undefined;
  const step =
    domain === 's'
      ? (delayed ?? continuousStep(transfer, modes))
      : discreteStep(transfer, samples, domain === 'z' ? 1 : period);
  const between =
    domain === 'sampled' && samples <= MAX_TRACED_SAMPLES
      ? intersampleStep(plant, product([transfer, reciprocal(heldPlant)]), samples, period)
      : undefined;
  const poles = [...modes, ...new Array<Complex>(loop.hiddenIntegrators).fill({ re: 0, im: 0 })];
  const analysis = { transfer, verdict, poles, step, between };
  if (verdict !== 'stable') return analysis;
  const final = domain === 's' ? gainAt(zeroPoleGain(lowestTerms(transfer)), { re: 0, im: 0 }).re : dcGain(transfer);
  return {
    ...analysis,
    figures: { ...stepMetrics(between ?? step, final), error: Math.abs(1 - final) < 1e-12 ? 0 : 1 - final },
  };
}

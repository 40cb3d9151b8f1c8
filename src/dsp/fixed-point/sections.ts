// A causal system as plain coefficients: in one piece, or in second-order sections.

import type { Factor } from '../algebra/factors.ts';
import { multiplyOut, orderOf, squareFree } from '../algebra/factors.ts';
import { isZero, toNumber } from '../algebra/fractions.ts';
import { ratioToNumber } from '../algebra/integers.ts';
import { toSections } from '../filter/sections.ts';
import { InputError } from '../input-error.ts';
import { MAX_DENSE_ORDER, MAX_FIR_TAPS, MAX_ROOT_ORDER } from '../limits.ts';
import { flatten, leadingDelay, product } from '../system/compose.ts';
import { fromDoubles } from '../system/designs.ts';
import { exactFirstSample } from '../system/gains.ts';
import { lowestTerms } from '../system/lowest-terms.ts';
import { reduced } from '../system/stability.ts';
import { checkInZ, type System } from '../system/system.ts';

/** b(z⁻¹)/a(z⁻¹), with a[0] = 1. */
export interface Ratio {
  b: number[];
  a: number[];
}

/** gain · Π ratios. Each numerator starts with 1, after any zeros that delay it. */
export interface Factored {
  gain: number;
  ratios: Ratio[];
}

export type Form = 'direct' | 'cascade';

function checkedDelay(system: System, most: number, what: string): number {
  checkInZ(system);
  const delay = leadingDelay(system);
  if (delay < 0) throw new InputError(`This system is not causal. Multiply it by z^${delay}.`);
  const { numerator, denominator } = flatten(system);
  if (Math.max(orderOf(numerator) + delay, orderOf(denominator)) > most)
    throw new InputError(`The order of ${what} is limited to ${most}.`);
  return delay;
}

/** Cancelled poles are left out, since rounding would bring them back. */
export function directForm(system: System): Factored {
  const delay = checkedDelay(system, MAX_FIR_TAPS, 'b and a');
  if (isZero(flatten(system).gain)) return { gain: 0, ratios: [{ b: [1], a: [1] }] };
  // Cancelling takes seconds where there are too many factors to multiply out, so that limit is tried first.
  if (flatten(system).denominator.length > MAX_DENSE_ORDER) multiplyOut(flatten(system).denominator);
  const { numerator, denominator } = lowestTerms(system);
  const [b, a] = [numerator, denominator].map((factors) => {
    const polynomial = multiplyOut(factors);
    return polynomial
      .toDense()
      .map((c) => ratioToNumber(c, polynomial.leading))
      .reverse();
  });
  return { gain: toNumber(exactFirstSample(system)), ratios: [{ b: new Array<number>(delay).fill(0).concat(b), a }] };
}

export function cascadeForm(system: System): Factored {
  let delay = checkedDelay(system, MAX_ROOT_ORDER, 'second-order sections');
  const { zeros, poles } = reduced(system);
  const repeated = (factors: Factor[]) =>
    factors
      .flatMap((factor) => (factor.polynomial.degree > 2 ? squareFree(factor) : factor))
      .flatMap(({ polynomial, exponent }) => new Array(exponent).fill(polynomial));
  const ratios = toSections(repeated(zeros), repeated(poles)).map(({ b1, b2, a1, a2 }): Ratio => {
    // A delay takes up any coefficients that the numerators leave free.
    const shift = Math.min(delay, b2 !== 0 ? 0 : b1 !== 0 ? 1 : 2);
    delay -= shift;
    return { b: [0, 0, 1, b1, b2].slice(2 - shift, 5 - shift), a: [1, a1, a2] };
  });
  for (; delay > 0 || ratios.length === 0; delay -= 2)
    ratios.push({ b: [0, 1, 2].map((k) => Number(k === Math.min(2, delay))), a: [1, 0, 0] });
  return { gain: toNumber(exactFirstSample(system)), ratios };
}

export const systemOfRatios = (ratios: Ratio[], gain = 1): System =>
  product([fromDoubles([gain]), ...ratios.map(({ b, a }) => fromDoubles(b, a))]);

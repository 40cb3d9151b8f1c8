import { findRoots } from '../algebra/roots.ts';
import { magnitudeAt, type Prototype, stretched } from './prototype.ts';

/** What is one at the edge, by SciPy's names: the half-power frequency, the poles' mean radius, or the delay. */
export const BESSEL_NORMS = ['mag', 'phase', 'delay'] as const;
const BISECTIONS = 60;
const unitDelay = new Map<number, Prototype>();

/** The reverse Bessel polynomial has the whole coefficients (2n - k)!/(2^(n-k) · k! · (n - k)!), so its roots are exact. */
function withUnitDelay(order: number): Prototype {
  const coefficients = [1n];
  for (let k = order; k > 0; k--)
    coefficients.unshift((coefficients[0] * BigInt(k * (2 * order - k + 1))) / BigInt(2 * (order - k + 1)));
  const poles = findRoots(coefficients).filter(({ im }) => im >= 0);
  return { poles: poles.sort((a, b) => b.im - a.im), zeros: [], dcGain: 1 };
}

/** Maximally flat group delay. */
export function bessel(order: number, norm: (typeof BESSEL_NORMS)[number] = 'mag'): Prototype {
  const prototype = unitDelay.get(order) ?? withUnitDelay(order);
  unitDelay.set(order, prototype);
  if (norm === 'delay') return prototype;
  const logRadius =
    prototype.poles.reduce((sum, { re, im }) => sum + (im === 0 ? 1 : 2) * Math.log(Math.hypot(re, im)), 0) / order;
  if (norm === 'phase') return stretched(prototype, Math.exp(-logRadius));
  let low = 0;
  let high = order + 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (magnitudeAt(prototype, middle) > Math.SQRT1_2) low = middle;
    else high = middle;
  }
  return stretched(prototype, 1 / low);
}

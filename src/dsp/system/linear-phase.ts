import { multiplyOut, orderOf } from '../algebra/factors.ts';
import type { System } from './system.ts';

/** A longer product of factors is not multiplied out just to be told its type. */
const MAX_MULTIPLIED_ORDER = 256;

/** Types 1 and 2 have symmetric taps, and 3 and 4 antisymmetric ones. The odd types have an odd number of them. */
export function linearPhaseType({ factors, sums, numerator }: System): 1 | 2 | 3 | 4 | undefined {
  const isPlainFir = sums.length === 0 && numerator.length === factors.length && factors.length > 0;
  if (!isPlainFir || (factors.length > 1 && orderOf(factors) > MAX_MULTIPLIED_ORDER)) return undefined;
  const { powers, coefficients, degree } = multiplyOut(numerator);
  const mirrors = (sign: bigint) =>
    powers.every(
      (power, k) =>
        powers[powers.length - 1 - k] === degree - power &&
        coefficients[powers.length - 1 - k] === sign * coefficients[k],
    );
  if (mirrors(1n)) return degree % 2 === 0 ? 1 : 2;
  return mirrors(-1n) ? (degree % 2 === 0 ? 3 : 4) : undefined;
}

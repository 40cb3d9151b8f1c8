import type { Factor } from '../algebra/factors.ts';
import { Fraction, numeratorOf } from '../algebra/fractions.ts';
import { log2, ratioToNumber } from '../algebra/integers.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { flatten } from './compose.ts';
import { reduced } from './stability.ts';
import type { System } from './system.ts';

const productOf = (factors: readonly Factor[], pick: (polynomial: Polynomial) => bigint): bigint =>
  factors.reduce((all, { polynomial, exponent }) => all * pick(polynomial) ** BigInt(exponent), 1n);

const leads = (factors: readonly Factor[]): bigint => productOf(factors, ({ leading }) => leading);
const atOne = (factors: readonly Factor[]): bigint =>
  productOf(factors, ({ coefficients }) => coefficients.reduce((sum, c) => sum + c, 0n));

function leadingRatio({ gain, numerator, denominator }: System): [bigint, bigint] {
  return [numeratorOf(gain) * leads(numerator), gain.d * leads(denominator)];
}

/** k in k · z^-delay · Π(1 + …)^±n · Π sums, as mantissa · 2^exponent: it may underflow while the response does not. */
export function leadingGain(system: System): { mantissa: number; exponent: number } {
  const [top, bottom] = leadingRatio(system);
  if (top === 0n) return { mantissa: 0, exponent: 0 };
  const exponent = Math.round(log2(top) - log2(bottom));
  return {
    mantissa: ratioToNumber(top << BigInt(Math.max(0, -exponent)), bottom << BigInt(Math.max(0, exponent))),
    exponent,
  };
}

/** The first sample of the impulse response that is not zero. */
export const firstSample = (system: System): number => ratioToNumber(...leadingRatio(flatten(system)));

export const exactFirstSample = (system: System): Fraction => new Fraction(...leadingRatio(flatten(system)));

/** H(1), rounded once. Infinite with a pole there. */
export function dcGain(system: System): number {
  const [top, bottom] = leadingRatio(flatten(system));
  const { zeros, poles } = reduced(system);
  const divisor = bottom * leads(zeros) * atOne(poles);
  return divisor === 0n ? Infinity : ratioToNumber(top * atOne(zeros) * leads(poles), divisor);
}

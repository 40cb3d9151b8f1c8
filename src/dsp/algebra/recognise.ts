// Recognises a high-precision number as a fraction, a quadratic surd or a rational multiple of π.
import { InputError } from '../input-error.ts';
import { Big } from './big.ts';
import { PI } from './big-functions.ts';
import { exactly, Fraction } from './fractions.ts';
import { abs } from './integers.ts';

/**
 * When a fraction p/q counts as a match. The odds of a chance match are about 2^(2·sizeBits - matchingBits), which is
 * below 2^-20 for each tolerance in this file.
 */
interface Tolerance {
  /** p·q may be up to 2^(2·sizeBits), unless q is one. */
  sizeBits: number;
  /** The relative error may be up to 2^-matchingBits. */
  matchingBits: number;
}

/** For a value that is right to the precision of a `Big`. */
const FULL_PRECISION: Tolerance = { sizeBits: 90, matchingBits: 205 };
/** For a value that has been through a few operations on doubles. */
const DOUBLE_PRECISION: Tolerance = { sizeBits: 11, matchingBits: 46 };
/** log₂ of the largest magnitude that is handled, just within the range of a double. */
const MAX_SCALE = 1000;

/** The first convergent p/q of the real part's continued fraction that matches it, if there is one. */
function convergent(value: Big, { sizeBits, matchingBits }: Tolerance): Fraction | undefined {
  if (value.isZero) return new Fraction(0);
  if (value.scale < -sizeBits || value.scale > MAX_SCALE) return undefined;
  const [numerator, denominator] = value.toRatio();
  const size = abs(numerator);
  let a = size;
  let b = denominator;
  let p = 1n;
  let q = 0n;
  let lastP = 0n;
  let lastQ = 1n;
  while (b !== 0n) {
    const whole = a / b;
    const remainder = a - whole * b;
    const nextP = whole * p + lastP;
    const nextQ = whole * q + lastQ;
    a = b;
    b = remainder;
    lastP = p;
    lastQ = q;
    p = nextP;
    q = nextQ;
    if (q > 1n && p * q > 1n << BigInt(2 * sizeBits)) return undefined;
    // The relative error of p/q is b / (size · q).
    if (b << BigInt(matchingBits) <= size * q) return new Fraction(numerator < 0n ? -p : p, q);
  }
  return undefined;
}

/** The real part as a fraction, if one matches it to full precision. */
export const rationalOf = (value: Big): Fraction | undefined => convergent(value, FULL_PRECISION);

/** A simple fraction that matches the real part to double precision or, failing that, any that matches it fully. */
export const nearlyRational = (value: Big): Fraction | undefined =>
  (value.scale < 24 ? convergent(value, DOUBLE_PRECISION) : undefined) ?? rationalOf(value);

/** The real part as a fraction: the one recognised in it, or else the exact value of its nearest double. */
export function fractionOf(value: Big): Fraction {
  if (Math.abs(value.scale) > MAX_SCALE && !value.isZero)
    throw new InputError('A value here is beyond the range of a double.');
  return rationalOf(value) ?? exactly(value.toNumber());
}

/** What a double was most likely typed as: 0.1 is a tenth, and not its nearest binary fraction. */
export const asTyped = (value: number): Big =>
  Big.of(convergent(Big.of(value), { sizeBits: 15, matchingBits: 52 }) ?? value);

/** The real part over π, if that is a simple fraction. Large values are left out, as they match by chance. */
export const multipleOfPi = (value: Big): Fraction | undefined =>
  value.scale < 16 ? convergent(value.over(PI), { sizeBits: 8, matchingBits: 44 }) : undefined;

/** A typed π is rounded to a double. This restores it in the imaginary part, so that cos(πn/2) has exact zeros. */
export function withExactPi(exponent: Big): Big {
  const turns = multipleOfPi(exponent.imaginary);
  return turns && !exponent.imaginary.isZero ? exponent.real.plus(PI.times(Big.of(turns)).times(Big.J)) : exponent;
}

/** (whole + factor · √radicand) / denominator */
export interface Surd {
  whole: number;
  factor: number;
  radicand: number;
  denominator: number;
}

/** The largest a that is tried in a·x² + b·x + c. */
const MAX_LEADING_COEFFICIENT = 48;
/** The largest |b| that is tried. */
const MAX_LINEAR_COEFFICIENT = 96;
const MAX_RADICAND = 99;

/** The root of a·x² + b·x + c at `value`, by the quadratic formula, with square factors taken out of the radicand. */
function surdFrom(a: number, b: number, c: number, value: number): Surd | undefined {
  let factor = 1;
  let radicand = b * b - 4 * a * c;
  for (let k = 2; k * k <= radicand && k < 2000; k++) for (; radicand % (k * k) === 0; radicand /= k * k) factor *= k;
  const common = Number(new Fraction(b).gcd(factor).gcd(2 * a).n);
  const sign = Math.sign(2 * a * value + b);
  return radicand > 1 && radicand <= MAX_RADICAND
    ? { whole: -b / common, factor: (sign * factor) / common, radicand, denominator: (2 * a) / common }
    : undefined;
}

/** The real part as a quadratic surd, if it is the root of a quadratic with small integer coefficients. */
export function surdOf(value: Big): Surd | undefined {
  const x = value.toNumber();
  if (!(Math.abs(x) < 1000 && Math.abs(x) > 1e-3)) return undefined;
  const square = convergent(value.times(value), { sizeBits: 12, matchingBits: 46 });
  if (square) return surdFrom(Number(square.d), 0, -Number(square.n), x);
  for (let a = 1; a <= MAX_LEADING_COEFFICIENT; a++) {
    for (let b = -MAX_LINEAR_COEFFICIENT; b <= MAX_LINEAR_COEFFICIENT; b++) {
      const c = -Math.round(a * x * x + b * x);
      if (Math.abs(a * x * x + b * x + c) < 1e-9 && value.times(a).plus(Big.of(b)).times(value).plus(Big.of(c)).isZero)
        return surdFrom(a, b, c, x);
    }
  }
  return undefined;
}

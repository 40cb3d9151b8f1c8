import { type Complex, magnitude, over, times } from './complex.ts';
import type { Dense } from './dense.ts';
import { abs, bitLength, scaleByPowerOfTwo } from './integers.ts';

/** The Newton correction p(z)/p'(z), and a bound on its rounding error. */
export interface NewtonStep {
  step: Complex;
  roundingError: number;
}

/**
 * By Horner's rule in doubles, for coefficients in ascending powers. Outside the unit circle it evaluates the reversed
 * polynomial at 1/z, so that the powers of z cannot overflow.
 */
export function roundedNewtonStep(p: Float64Array, z: Complex): NewtonStep {
  const degree = p.length - 1;
  const outside = magnitude(z) > 1;
  const x = outside ? over({ re: 1, im: 0 }, z) : z;
  const radius = magnitude(x);
  let re = 0;
  let im = 0;
  let derivativeRe = 0;
  let derivativeIm = 0;
  let coefficientBound = 0;
  let runningBound = 0;
  for (let k = 0; k <= degree; k++) {
    const coefficient = p[outside ? k : degree - k];
    const nextDerivativeRe = derivativeRe * x.re - derivativeIm * x.im + re;
    derivativeIm = derivativeRe * x.im + derivativeIm * x.re + im;
    derivativeRe = nextDerivativeRe;
    const nextRe = re * x.re - im * x.im + coefficient;
    im = re * x.im + im * x.re;
    re = nextRe;
    // A running error bound (Higham, Accuracy and Stability, 5.1), plus the rounding of the coefficients.
    coefficientBound = coefficientBound * radius + Math.abs(coefficient);
    runningBound = runningBound * radius + Math.abs(re) + Math.abs(im);
  }
  let derivative = { re: derivativeRe, im: derivativeIm };
  if (outside) {
    // With q the reversed polynomial and x = 1/z, p/p' = q / (x·(degree·q - x·q')).
    const scaled = times(x, derivative);
    derivative = times(x, { re: degree * re - scaled.re, im: degree * im - scaled.im });
  }
  return {
    step: over({ re, im }, derivative),
    roundingError: (Number.EPSILON * (2 * runningBound + coefficientBound)) / magnitude(derivative),
  };
}

/** Dekker's constant, which splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is a·b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** What rounding took from `sum`, which is a + b. */
const sumError = (a: number, b: number, sum: number): number => a - (sum - (sum - a)) + (b - (sum - a));

/**
 * By the compensated Horner scheme (Graillat and Ménissier-Morain, 2008), which is as accurate as twice the digits. It
 * serves a root that is good to half its digits already, since the derivative is plain. `p` must be exact.
 */
export function compensatedNewtonStep(p: Float64Array, z: Complex): NewtonStep {
  const { re: x, im: y } = z;
  let re = 0;
  let im = 0;
  let lostRe = 0;
  let lostIm = 0;
  let derivativeRe = 0;
  let derivativeIm = 0;
  for (let k = p.length - 1; k >= 0; k--) {
    const nextDerivativeRe = derivativeRe * x - derivativeIm * y + re;
    derivativeIm = derivativeRe * y + derivativeIm * x + im;
    derivativeRe = nextDerivativeRe;
    const difference = re * x - im * y;
    const nextRe = difference + p[k];
    const nextIm = re * y + im * x;
    const errorRe =
      productError(re, x, re * x) -
      productError(im, y, im * y) +
      sumError(re * x, -im * y, difference) +
      sumError(difference, p[k], nextRe);
    const errorIm = productError(re, y, re * y) + productError(im, x, im * x) + sumError(re * y, im * x, nextIm);
    const nextLostRe = lostRe * x - lostIm * y + errorRe;
    lostIm = lostRe * y + lostIm * x + errorIm;
    lostRe = nextLostRe;
    re = nextRe;
    im = nextIm;
  }
  const step = over({ re: re + lostRe, im: im + lostIm }, { re: derivativeRe, im: derivativeIm });
  return { step, roundingError: 2 * Number.EPSILON * magnitude(z) };
}

/** re + j·im as value · 2^bits, with `value` well within the range of a double. */
function scaledDown(re: bigint, im: bigint): { value: Complex; bits: number } {
  const bits = Math.max(0, bitLength(abs(re) | abs(im)) - 64);
  return { value: { re: Number(re >> BigInt(bits)), im: Number(im >> BigInt(bits)) }, bits };
}

/** By Horner's rule in integers, with z in fixed point, so that the step is accurate however ill-conditioned p is. */
export function exactNewtonStep(p: Dense, z: Complex): NewtonStep {
  const fractionBits = Math.max(0, 60 - Math.ceil(Math.log2(magnitude(z) || 1)));
  const x = BigInt(Math.round(scaleByPowerOfTwo(z.re, fractionBits)));
  const y = BigInt(Math.round(scaleByPowerOfTwo(z.im, fractionBits)));
  let re = 0n;
  let im = 0n;
  let derivativeRe = 0n;
  let derivativeIm = 0n;
  for (let k = 0; k < p.length; k++) {
    const nextDerivativeRe = derivativeRe * x - derivativeIm * y + re;
    derivativeIm = derivativeRe * y + derivativeIm * x + im;
    derivativeRe = nextDerivativeRe;
    const nextRe = re * x - im * y + (p[p.length - 1 - k] << BigInt(k * fractionBits));
    im = re * y + im * x;
    re = nextRe;
  }
  const numerator = scaledDown(re, im);
  const denominator = scaledDown(derivativeRe, derivativeIm);
  const ratio = over(numerator.value, denominator.value);
  const exponent = numerator.bits - denominator.bits - fractionBits;
  return {
    step: { re: scaleByPowerOfTwo(ratio.re, exponent), im: scaleByPowerOfTwo(ratio.im, exponent) },
    roundingError: Number.EPSILON * magnitude(z),
  };
}

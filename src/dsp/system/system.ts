import type { Big } from '../algebra/big.ts';
import type { Factor } from '../algebra/factors.ts';
import { Fraction, isZero, ONE, overCommonDenominator, ZERO } from '../algebra/fractions.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { InputError } from '../input-error.ts';

export type Variable = 'z' | 's';
/** Where a transform converges: between two radii in z, or between two real parts in s. */
export type Region = [low: number, high: number];

/** exp(-s · seconds) · system */
export interface DelayedPart {
  seconds: number;
  system: System;
}

/** Σ terms[k] · z^-(start + k) + … */
export interface Series {
  start: number;
  terms: Big[];
}

/** What the algebra of ratios does not see. With `delayed` or `series`, the ratio itself means nothing. */
export interface Form {
  variable: Variable;
  region?: Region;
  delayed?: DelayedPart[];
  /** Gives at least `count` terms. */
  series?(count: number): Series;
}

/**
 * A rational function of z or s, exact and as it was written: gain · z^power · Π factors · Π sums.
 * Nothing is cancelled or multiplied out. Immutable, so results derived from one can be cached.
 */
export class System {
  static readonly ZERO = new System(ZERO);
  static readonly ONE = new System(ONE);

  constructor(
    readonly gain: Fraction,
    readonly power: number = 0,
    /** Those with a negative exponent form the denominator. */
    readonly factors: readonly Factor[] = [],
    /** Each is a list of systems in parallel. */
    readonly sums: readonly (readonly System[])[] = [],
    /** Composing systems drops it. */
    readonly form: Form = { variable: 'z' },
  ) {}

  /** gain · z^power · polynomial, for any polynomial. */
  static fromPolynomial(polynomial: Polynomial, gain: Fraction = ONE, power = 0): System {
    if (polynomial.termCount === 0 || isZero(gain)) return System.ZERO;
    const [lowest] = polynomial.powers;
    if (polynomial.termCount === 1) return new System(gain.mul(polynomial.leading), power + lowest);
    return new System(gain, power + lowest, [{ polynomial: polynomial.shifted(-lowest), exponent: 1 }]);
  }

  /** c₀ + c₁z⁻¹ + c₂z⁻² + …, times z^power. */
  static fromTaps(taps: readonly Fraction[], power = 0): System {
    const { numerators, denominator } = overCommonDenominator(taps);
    const polynomial = Polynomial.fromDense(numerators.reverse());
    return System.fromPolynomial(polynomial, new Fraction(1n, denominator), power + 1 - taps.length);
  }

  static delay(samples: number): System {
    return new System(ONE, 0 - samples);
  }

  as(form: Form): System {
    return new System(this.gain, this.power, this.factors, this.sums, form);
  }

  get variable(): Variable {
    return this.form.variable;
  }

  get numerator(): Factor[] {
    return this.factors.filter(({ exponent }) => exponent > 0);
  }

  /** With positive exponents. */
  get denominator(): Factor[] {
    return this.factors.flatMap(({ polynomial, exponent }) =>
      exponent < 0 ? { polynomial, exponent: -exponent } : [],
    );
  }
}

export function checkRational({ form }: System): void {
  if (form.delayed || form.series)
    throw new InputError('This needs a ratio of polynomials, without exp(…) or a root of its variable.');
}

export function checkInZ(system: System): void {
  checkRational(system);
  if (system.variable === 's')
    throw new InputError('This needs a system in z, not in s. Discretize it first, as the Transform setup does.');
}

/** Remembers what `compute` gives for each system. */
export function perSystem<T>(compute: (system: System) => T): (system: System) => T {
  const results = new WeakMap<System, T>();
  return (system) => {
    const result = results.get(system) ?? compute(system);
    results.set(system, result);
    return result;
  };
}

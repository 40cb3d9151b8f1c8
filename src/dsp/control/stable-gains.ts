import { Big } from '../algebra/big.ts';
import { derivativeOf, fromIntegers, polished, scaledBy, valueAt } from '../algebra/big-polynomial.ts';
import { squareFree } from '../algebra/factors.ts';
import { exactly, Fraction, isZero } from '../algebra/fractions.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { rootsInZ } from '../algebra/unit-circle.ts';
import { InputError } from '../input-error.ts';
import { MAX_LOOP_ORDER } from '../limits.ts';
import { flatten, reciprocal, substituted, sum } from '../system/compose.ts';
import { lowestTerms, polynomialsOf } from '../system/lowest-terms.ts';
import { System, type Variable } from '../system/system.ts';
import { BILINEAR, verdictIn } from '../system/verdict.ts';

/** A crossing's direction counts only if it stands this many bits clear of nothing. */
const CLEAR_BITS = 30;

/** Refuses a loop that is too long to analyse. Its order counts as the delay plus the mean of the two degrees. */
export function checkLoopOrder(system: System): void {
  const { power, factors } = flatten(system);
  const order =
    Math.abs(power) +
    factors.reduce((total, { polynomial, exponent }) => total + polynomial.degree * Math.abs(exponent), 0) / 2;
  if (order > MAX_LOOP_ORDER) throw new InputError(`The order of this loop is past the limit of ${MAX_LOOP_ORDER}.`);
}

/** A gain at which a closed-loop pole lies on the boundary of stability. */
interface Crossing {
  gain: number;
  /** As K rises the pole moves out (1) or in (-1). Zero if it is repeated, or only touches the boundary. */
  direction: number;
}

/** Where the root locus crosses the unit circle: K = -1/G at each point of it where G is real. */
function crossingsOf(loop: System): Crossing[] {
  const { gain, numerator, denominator } = polynomialsOf(loop);
  const degree = Math.max(numerator.degree, denominator.degree);
  const mirrored = (p: Polynomial) => p.reversed().shifted(degree - p.degree);
  // On the circle 1/z is the conjugate of z, so G = N/D is real where D(z)·N(1/z) - N(z)·D(1/z) = 0.
  const imaginary = Polynomial.combine([
    { polynomial: denominator.times(mirrored(numerator)), scale: 1n, shift: 0 },
    { polynomial: numerator.times(mirrored(denominator)), scale: -1n, shift: 0 },
  ]);
  const factors =
    imaginary.termCount > 1 ? squareFree({ polynomial: imaginary.shifted(-imaginary.powers[0]), exponent: 1 }) : [];
  const points = factors.flatMap(({ polynomial }) =>
    rootsInZ(polynomial)
      .filter(({ side, im }) => side === 'on' && im > 0)
      .map((root) => polished(fromIntegers(polynomial), root)),
  );
  const top = scaledBy(fromIntegers(numerator), Big.of(gain));
  const bottom = fromIntegers(denominator);
  const [topSlope, bottomSlope] = [top, bottom].map(derivativeOf);
  return [Big.ONE, Big.of(-1), ...points].flatMap((z) => {
    const above = valueAt(top, z);
    if (above.isZero) return [];
    const critical = valueAt(bottom, z).over(above).negated.real;
    // dK/dz = -(D' + K·N')/N, and the pole moves outwards if z·dK/dz has a positive real part.
    const rate = valueAt(bottomSlope, z).plus(valueAt(topSlope, z).times(critical)).times(z).over(above).negated;
    const isClear =
      rate.real.scale > rate.scale - CLEAR_BITS && rate.scale > critical.scale - CLEAR_BITS && !critical.isZero;
    return { gain: critical.toNumber() + 0, direction: isClear ? rate.sign : 0 };
  });
}

/** The closed loop's characteristic polynomial D + K·N, for G = N/D. */
export function characteristicPolynomial(loop: System, gain: Fraction): System {
  const { gain: loopGain, numerator, denominator } = polynomialsOf(loop);
  return sum([System.fromPolynomial(denominator), System.fromPolynomial(numerator, loopGain.mul(gain))]);
}

/** A gain with few bits in the middle half of the range. Short coefficients keep the exact stability test quick. */
function testGain(low: number, high: number): Fraction {
  const from = low === -Infinity ? Math.min(high, 1) - Math.abs(Math.min(high, 1)) - 2 : low;
  const to = high === Infinity ? Math.max(low, -1) + Math.abs(Math.max(low, -1)) + 2 : high;
  const unit = 2 ** Math.floor(Math.log2((to - from) / 4));
  return exactly(Math.round((from + to) / 2 / unit) * unit);
}

/**
 * The open ranges of K for which the closed loop is stable. Stability can change only at a critical gain, where a pole
 * crosses the boundary or passes through infinity, so one exact test decides each range between them.
 */
export function gainRanges(variable: Variable, openLoop: System): [number, number][] {
  checkLoopOrder(openLoop);
  const loop = lowestTerms(openLoop);
  if (isZero(loop.gain)) return [[-Infinity, Infinity]];
  const { gain, numerator, denominator } = polynomialsOf(loop);
  // At the gain that cancels the leading term of D + K·N, a closed-loop pole passes through infinity.
  const illPosed =
    numerator.degree === denominator.degree
      ? [0 - Big.of(new Fraction(denominator.leading, numerator.leading).div(gain)).toNumber()]
      : numerator.degree > denominator.degree
        ? [0]
        : [];
  const critical = [
    ...crossingsOf(variable === 's' ? lowestTerms(substituted(loop, BILINEAR)) : loop),
    ...illPosed.map((value) => ({ gain: value, direction: 0 })),
  ]
    .filter((crossing) => Number.isFinite(crossing.gain))
    .sort((a, b) => a.gain - b.gain);
  const isSame = (a: number, b: number) => Math.abs(a - b) <= 1e-13 * Math.abs(b) && Number.isFinite(b);
  const edges = critical
    .map((crossing) => crossing.gain)
    .filter((value, k, all) => k === 0 || !isSame(all[k - 1], value));
  const crosses = (edge: number, direction: number) =>
    critical.some((one) => isSame(one.gain, edge) && one.direction === direction);
  return (
    [-Infinity, ...edges]
      .map((low, k): [number, number] => [low, edges[k] ?? Infinity])
      // The exact test is slow, and needless where a pole has just left or is about to enter.
      .filter(([low, high]) => !crosses(low, 1) && !crosses(high, -1))
      .filter(
        ([low, high]) =>
          verdictIn(variable, reciprocal(characteristicPolynomial(loop, testGain(low, high)))) === 'stable',
      )
  );
}

/** The open ranges of real K for which 1 + K·G has all its roots on the stable side. G is taken in lowest terms. */
export function stableGains(openLoop: System): [number, number][] {
  return gainRanges(openLoop.variable, openLoop);
}

// From an analogue prototype to biquads: a frequency transformation, and the prewarped bilinear transform.
import { angle, type Complex, magnitude, over, polar, times } from '../algebra/complex.ts';
import { InputError } from '../input-error.ts';
import { product } from '../system/compose.ts';
import { fromDoubles } from '../system/designs.ts';
import type { System } from '../system/system.ts';
import { checkEdges, type Edges, type FilterType } from './bands.ts';
import type { Prototype } from './prototype.ts';

/** A numerator and a denominator of the same length, in ascending powers of s. */
type Section = [number[], number[]];

/** How far rounding to doubles may change the gain of a section near its pole: about 0.01 dB. */
const MAX_ROUNDING_ERROR = 1e-3;

export const warped = (hz: number, sampleRate: number): number => Math.tan((Math.PI * hz) / sampleRate);
const withRoot = ({ re, im }: Complex): number[] => [re * re + im * im, -2 * re, 1];

/** The two roots of s² - root·width·s + centre². The larger is found first, and the smaller from their product. */
function split(root: Complex, [low, high]: number[]): Complex[] {
  const half = { re: (root.re * (high - low)) / 2, im: (root.im * (high - low)) / 2 };
  const square = times(half, half);
  const discriminant = { re: square.re - low * high, im: square.im };
  const spread = polar(Math.sqrt(magnitude(discriminant)), angle(discriminant) / 2);
  const sign = half.re * spread.re + half.im * spread.im < 0 ? -1 : 1;
  const larger = { re: half.re + sign * spread.re, im: half.im + sign * spread.im };
  return [larger, over({ re: low * high, im: 0 }, larger)];
}

/** A high pass and a band stop start from the prototype in 1/s. `zero` is infinite where the pole has none. */
function sectionsOf(pole: Complex, zero: number, type: FilterType, edges: number[]): Section[] {
  const isInverted = type === 'high' || type === 'stop';
  const root = isInverted ? over({ re: 1, im: 0 }, pole) : pole;
  const notch = isInverted ? 1 / zero : zero;
  const [low, high] = edges;
  if (edges.length === 1) {
    if (pole.im === 0) return [[isInverted ? [0, 1] : [1, 0], [-root.re * low, 1]]];
    return [
      [notch === Infinity ? [1, 0, 0] : [(notch * low) ** 2, 0, 1], withRoot({ re: root.re * low, im: root.im * low })],
    ];
  }
  const plain = isInverted ? [low * high, 0, 1] : [0, 1, 0];
  if (pole.im === 0) return [[plain, [low * high, -root.re * (high - low), 1]]];
  const zeros = zero === Infinity ? [] : split({ re: 0, im: notch }, edges);
  return split(root, edges).map((own, k) => [zeros[k] ? [magnitude(zeros[k]) ** 2, 0, 1] : plain, withRoot(own)]);
}

/** s = (1 - z⁻¹)/(1 + z⁻¹) */
const bilinear = ([c0, c1, c2]: number[]): number[] =>
  c2 === undefined ? [c0 + c1, c0 - c1] : [c0 + c2 + c1, 2 * (c0 - c2), c0 + c2 - c1];

function sizeAt(polynomial: number[], frequency: number): number {
  const [c0, c1, c2 = 0] = polynomial;
  return frequency === Infinity
    ? Math.abs(polynomial[polynomial.length - 1])
    : Math.hypot(c0 - c2 * frequency ** 2, c1 * frequency);
}

/** Refuses a pole that doubles cannot place: the error of a₁ and a₂, over the denominator's size at its resonance. */
function checkPrecision([c0, c1, c2]: number[]): void {
  const least =
    c2 === undefined ? Math.min(c0, 1) / (1 + c0) : (4 * Math.min(c1 * Math.sqrt(c0), c0, 1)) / (1 + c0 + c1) ** 2;
  if (!(Number.EPSILON / least < MAX_ROUNDING_ERROR))
    throw new InputError(
      'A pole of this design lies nearer the unit circle than doubles can hold. Lower the order, or ask for a deeper stop band or a wider band.',
    );
}

/** `edges` are prewarped already. */
export function fromWarped({ poles, zeros, dcGain }: Prototype, type: FilterType, edges: number[]): System {
  const passing = { low: 0, stop: 0, high: Infinity, pass: Math.sqrt(edges[0] * edges[1]) }[type];
  const sections = poles
    .flatMap((pole, k) => sectionsOf(pole, zeros[k] ?? Infinity, type, edges))
    .map(([top, bottom]) => {
      checkPrecision(bottom);
      const [b, a] = [top, bottom].map(bilinear);
      // Each has a gain of one where the filter passes. That is a factor of its own, so that zeros at z = ±1 stay exact.
      const gain = (b[0] / a[0]) * (sizeAt(bottom, passing) / sizeAt(top, passing));
      return product([
        fromDoubles([gain]),
        fromDoubles(
          b.map((c) => c / b[0]),
          a.map((c) => c / a[0]),
        ),
      ]);
    });
  return product([fromDoubles([dcGain]), ...sections]);
}

export function designIir(prototype: Prototype, edges: Edges, sampleRate: number): System {
  checkEdges(edges, sampleRate);
  return fromWarped(
    prototype,
    edges.type,
    edges.hz.map((hz) => warped(hz, sampleRate)),
  );
}

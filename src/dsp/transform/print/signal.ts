import type { Big } from '../../algebra/big.ts';
import { ln, sizeOf } from '../../algebra/big-functions.ts';
import type { BigPolynomial } from '../../algebra/big-polynomial.ts';
import { asTyped, nearlyRational } from '../../algebra/recognise.ts';
import type { Variable } from '../../system/system.ts';
import { advanced, type ClosedForm, type Impulse, type Mode, type Piece, rocBoundary } from '../closed-form.ts';
import type { TruncatedSeries } from '../transform.ts';
import { abridged, asFactor, printNumber, printProduct, printScaled, printSum, type Term } from './numbers.ts';
import { type Style, TEXT } from './style.ts';

/** The time variable minus a shift, as text. */
interface ShiftedTime {
  variable: Variable;
  style: Style;
  /** As an argument or an exponent: n - 2. */
  bare: string;
  /** As a factor of a product: (n - 2). */
  factor: string;
}

const MAX_TYPESET_IMPULSES = 12;
const SERIES_TERMS = 6;
/** After a longer delay, a mode is always written in the time since its step. */
const MAX_UNSHIFTED = 32;
/** A coefficient this many bits below the largest is rounding error from a double such as cos(π/4), and is left out. */
const ROUNDING_BITS = 44;

const letterOf = (variable: Variable): string => (variable === 'z' ? 'n' : 't');

export function shiftedTime(variable: Variable, style: Style, letter: string, shift: number): ShiftedTime {
  const bare = printSum([
    { isNegative: false, body: letter },
    ...(shift === 0 ? [] : [printNumber(asTyped(-shift), style)]),
  ]);
  return { variable, style, bare, factor: shift === 0 ? bare : style.group(bare) };
}

/** The terms of a polynomial in time, without those whose coefficient is below 2^floor. */
function polynomialTerms(polynomial: BigPolynomial, floor: number, { style, factor }: ShiftedTime): Term[] {
  return polynomial.flatMap((c, k) =>
    c.isZero || c.scale < floor
      ? []
      : printProduct([printNumber(c, style, true), k > 1 ? style.power(factor, String(k)) : k ? factor : ''], style),
  );
}

/**
 * The exponential envelope: decay^n in z, and exp(decay · t) in s. An irrational radius is written as exp(an) if a is a
 * short fraction, as it often is after sampling.
 */
function envelope(decay: Big, { variable, style, bare, factor }: ShiftedTime): string {
  const base = printNumber(decay, style);
  const rate = variable === 's' ? decay : base.isExact || base.isNegative ? undefined : ln(decay);
  if (rate && (variable === 's' || (nearlyRational(rate)?.d ?? 1000n) < 1000n)) {
    return rate.isZero ? '' : style.exponential(printSum([printScaled(rate, factor, style)]));
  }
  if (!base.body && !base.isNegative) return '';
  // Move the sign inside a surd: (1 - √5)/2, rather than -(√5 - 1)/2.
  const [first, second] = (base.isNegative && base.parts?.[0].split(' - ')) || [];
  if (second) return style.power(style.group(style.fraction(`${second} - ${first}`, base.parts?.[1] ?? '')), bare);
  return style.power(base.isCompound || base.isNegative ? style.group(printSum([base])) : base.body, bare);
}

/** A conjugate pair without its envelope: 2 Re(c · exp(jωn)) = 2 Re c · cos ωn - 2 Im c · sin ωn. */
function oscillation(frequency: Big, polynomial: BigPolynomial, floor: number, time: ShiftedTime): Term[] {
  const { style } = time;
  const angle = printScaled(frequency, time.factor, style);
  const argument = angle.body === time.factor ? time.bare : angle.body;
  const cosine = polynomialTerms(
    polynomial.map((c) => c.real.times(2)),
    floor,
    time,
  );
  const sine = polynomialTerms(
    polynomial.map((c) => c.imaginary.times(-2)),
    floor,
    time,
  );
  const [first] = polynomial;
  // Prefer A · cos(ωn + φ), unless the cosine and sine have exact coefficients while A or φ is not exact.
  if (polynomial.length === 1 && cosine.length > 0 && sine.length > 0) {
    const amplitude = printNumber(sizeOf(first).times(2), style);
    const phase = printNumber(ln(first).imaginary, style);
    if (
      (amplitude.isExact && phase.isExact) ||
      ![first.real, first.imaginary].every((part) => printNumber(part.times(2), style).isExact)
    ) {
      return [printProduct([amplitude, style.call('cos', printSum([angle, phase]))], style)];
    }
  }
  return Object.entries({ cos: cosine, sin: sine }).flatMap(([name, terms]) =>
    terms.length > 0 ? printProduct([asFactor(terms, style), style.call(name, argument)], style) : [],
  );
}

/** The terms of one mode. A complex mode is printed together with its conjugate, as a real oscillation. */
export function modeTerms({ pole, polynomial }: Mode, time: ShiftedTime): Term[] {
  const { variable, style } = time;
  const floor = Math.max(...polynomial.map(({ scale }) => scale)) - ROUNDING_BITS;
  const decay = envelope(pole.isReal ? pole : variable === 'z' ? sizeOf(pole) : pole.real, time);
  const terms = pole.isReal
    ? polynomialTerms(polynomial, floor, time)
    : oscillation((variable === 'z' ? ln(pole) : pole).imaginary, polynomial, floor, time);
  if (!decay || terms.length === 0) return terms;
  if (pole.isReal) return [printProduct([asFactor(terms, style), decay], style)];
  // The envelope goes between a lone coefficient and its cosine.
  const [, before, after] = (terms.length === 1 && /^(.*?)(?:\\,| )?(\\?(?:cos|sin).*)$/.exec(terms[0].body)) || [];
  return [
    after
      ? printProduct([{ ...terms[0], body: before }, decay, after], style)
      : printProduct([decay, asFactor(terms, style)], style),
  ];
}

/** The unit step that makes a piece one-sided, such as u(n - 2) or u(-n - 1). */
function stepOf({ shift, side }: Piece, variable: Variable, style: Style, letter: string): string {
  const end = variable === 'z' ? shift - 1 : shift;
  const reversed = printSum([
    { isNegative: true, body: letter },
    ...(end === 0 ? [] : [printNumber(asTyped(end), style)]),
  ]);
  return style.named(
    'u',
    side === 'right' ? shiftedTime(variable, style, letter, shift).bare : reversed,
    variable === 'z',
  );
}

function impulseTerm({ at, weight, order }: Impulse, variable: Variable, style: Style, letter: string): Term {
  return printProduct(
    [
      printNumber(weight, style, true),
      style.named(style.delta + "'".repeat(order), shiftedTime(variable, style, letter, at).bare, variable === 'z'),
    ],
    style,
  );
}

/** Pieces with one step, in the time since that step or in plain time: 0.5^n u(n - 3), but 0.5^(n - 3) u(n - 3) too. */
function shortestTerms(pieces: Piece[], variable: Variable, style: Style, letter: string): Term[] {
  const [{ shift }] = pieces;
  const termsIn = (own: Style, by: number) =>
    pieces.flatMap((piece) => modeTerms(advanced(variable, piece, by - shift), shiftedTime(variable, own, letter, by)));
  if (shift === 0 || Math.abs(shift) > MAX_UNSHIFTED) return termsIn(style, shift);
  // Plain text with its usual digits decides, so that every style takes the same form.
  const length = (by: number) =>
    printSum(termsIn({ ...TEXT, numbers: style.numbers }, by)).replaceAll(
      shiftedTime(variable, TEXT, letter, by).factor,
      letter,
    ).length;
  return termsIn(style, length(0) < length(shift) ? 0 : shift);
}

/** The impulses, then the modes grouped by their unit step. `hidesStep` leaves out a step at time zero. */
export function printSignal(
  { variable, pieces, impulses }: ClosedForm,
  style: Style,
  letter: string = letterOf(variable),
  { hidesStep = false } = {},
): string {
  const keyOf = ({ shift, side }: Piece) => `${side} ${shift}`;
  const shown = pieces
    .filter(({ pole }) => pole.imaginary.sign >= 0)
    .sort(
      (a, b) =>
        b.side.localeCompare(a.side) ||
        a.shift - b.shift ||
        rocBoundary(variable, b.pole) - rocBoundary(variable, a.pole),
    );
  const groups = [...new Set(shown.map(keyOf))].flatMap((key) => {
    const members = shown.filter((piece) => keyOf(piece) === key);
    const terms = shortestTerms(members, variable, style, letter);
    // A sum reads best with a positive term first.
    if (terms.length === 2 && terms[0].isNegative && !terms[1].isNegative) terms.reverse();
    if (hidesStep && members[0].shift === 0) return terms;
    return terms.length > 0
      ? printProduct([asFactor(terms, style), stepOf(members[0], variable, style, letter)], style)
      : [];
  });
  const impulseTerms = impulses
    .toSorted((a, b) => a.at - b.at || b.order - a.order)
    .map((impulse) => impulseTerm(impulse, variable, style, letter));
  return printSum([...abridged(impulseTerms, style.isTypeset ? MAX_TYPESET_IMPULSES : Infinity, style), ...groups]);
}

/** The first terms of a power series, as a sum of impulses that ends in an ellipsis. */
export function printSeries({ start, terms }: TruncatedSeries, style: Style): string {
  const impulses = terms
    .map((weight, k) => ({ weight, at: start + k, order: 0 }))
    .filter(({ weight }) => !weight.isZero);
  return `${printSignal({ variable: 'z', pieces: [], impulses: impulses.slice(0, SERIES_TERMS) }, style)} + ${style.dots}`;
}

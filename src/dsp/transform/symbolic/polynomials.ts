// Polynomials with symbolic coefficients, in ascending powers.
import { TooHard } from './atom.ts';
import { Symbolic, sumOf } from './symbolic.ts';

export type Coefficients = readonly Symbolic[];

const { ZERO } = Symbolic;
const MAX_DEGREE = 64;

export const valueAt = (p: Coefficients, x: Symbolic): Symbolic =>
  sumOf(p.map((c, k) => (c.isZero ? c : c.times(x.power(k)))));
export const derivativeOf = (p: Coefficients): Symbolic[] => p.slice(1).map((c, k) => c.times(k + 1));
export const added = (a: Coefficients, b: Coefficients): Symbolic[] =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, k) => (a[k] ?? ZERO).plus(b[k] ?? ZERO));

/** The lowest `length` powers of a · b. */
export const multiplied = (a: Coefficients, b: Coefficients, length: number = a.length + b.length - 1): Symbolic[] =>
  Array.from({ length }, (_, power) => sumOf(a.flatMap((c, k) => b[power - k]?.times(c) ?? [])));

/** The lowest `length` powers of p(x + by), by Taylor's formula. */
export function moved(p: Coefficients, by: Symbolic, length: number = p.length): Symbolic[] {
  let rest = p;
  return Array.from({ length }, (_, k) => {
    const value = valueAt(rest, by);
    rest = derivativeOf(rest).map((c) => c.over(k + 1));
    return value;
  });
}

/** The first terms of the power series of a/b. */
export function seriesOf(a: Coefficients, b: Coefficients, length: number): Symbolic[] {
  const terms: Symbolic[] = [];
  for (let n = 0; n < length; n++)
    terms.push((a[n] ?? ZERO).minus(sumOf(terms.flatMap((term, k) => b[n - k]?.times(term) ?? []))).over(b[0]));
  return terms;
}

/** A value as letter^lowest times a polynomial in that letter. */
export function polynomialIn(value: Symbolic, letter: string): { lowest: number; coefficients: Symbolic[] } {
  const terms = value
    .collect(({ letters }) => letters.has(letter))
    .map(({ powers, coefficient }) => {
      if (powers.some(([{ kind }, { d }]) => kind !== 'letter' || d !== 1n))
        throw new TooHard(`it is no ratio of polynomials in ${letter}`);
      return { degree: powers[0]?.[1].valueOf() ?? 0, coefficient };
    });
  const degrees = terms.map(({ degree }) => degree);
  const lowest = terms.length > 0 ? Math.min(...degrees) : 0;
  const length = Math.max(lowest - 1, ...degrees) - lowest + 1;
  if (length > MAX_DEGREE) throw new TooHard('a power is too high');
  return {
    lowest,
    coefficients: Array.from(
      { length },
      (_, k) => terms.find(({ degree }) => degree === lowest + k)?.coefficient ?? ZERO,
    ),
  };
}

/** A value as offset + slope · letter. */
export function lineIn(value: Symbolic, letter: string): { offset: Symbolic; slope: Symbolic } {
  const { lowest, coefficients } = polynomialIn(value, letter);
  if (lowest < 0 || lowest + coefficients.length > 2)
    throw new TooHard(`an argument is not of the form a·${letter} + b`);
  return { offset: coefficients[-lowest] ?? ZERO, slope: coefficients[1 - lowest] ?? ZERO };
}

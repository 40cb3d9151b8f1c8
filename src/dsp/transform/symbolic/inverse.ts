import { shiftWithin, sideIn } from '../inverse.ts';
import type { Region } from '../transform.ts';
import { TooHard } from './atom.ts';
import { exponentOfE } from './functions.ts';
import type { Powers } from './laurent.ts';
import { polesOf, type SymbolicPole } from './poles.ts';
import { added, type Coefficients, moved, multiplied, polynomialIn, seriesOf } from './polynomials.ts';
import type { SymbolicForm, SymbolicSignals } from './signals.ts';
import { Symbolic, sumOf } from './symbolic.ts';

/** The partial fractions of one delayed part: of X(s), or of z^shift · X(z)/z. */
export interface SymbolicExpansion {
  delay: Symbolic;
  shift: number;
  polynomial: Coefficients;
  /** Residue j belongs to 1/(x - pole)^(j + 1). */
  fractions: { pole: Symbolic; residues: Symbolic[] }[];
}

const { ZERO, ONE } = Symbolic;
const repeated = (poles: SymbolicPole[]): Symbolic[] =>
  poles.flatMap(({ at, multiplicity }) => new Array<Symbolic>(multiplicity).fill(at));

/** The delay that a product of z^-N and exp(-sτ) stands for. */
function delayOf(powers: Powers, { variable, isDiscrete }: SymbolicSignals): Symbolic {
  const letter = isDiscrete ? 'z' : 's';
  const delays = powers.map(([atom, power]) => {
    const isPowerOfZ = isDiscrete && atom.kind === 'power' && atom.base.equals(variable);
    const advance = isPowerOfZ
      ? atom.exponent.times(Symbolic.of(power))
      : isDiscrete
        ? undefined
        : exponentOfE(atom, power)?.over(variable);
    if (!advance || advance.mentions(letter)) throw new TooHard(`it is no ratio of polynomials in ${letter}`);
    return advance.negated;
  });
  return sumOf(delays);
}

/** By Heaviside's cover-up method, as the numeric `expand`. */
function expand(numerator: Coefficients, poles: SymbolicPole[]): Pick<SymbolicExpansion, 'polynomial' | 'fractions'> {
  const fractions = poles.map(({ at, multiplicity }) => {
    const gaps = repeated(poles.filter((other) => other.at !== at)).map((other) => at.minus(other));
    const series = gaps.reduce(
      (terms, gap) => seriesOf(terms, [gap, ONE], multiplicity),
      moved(numerator, at, multiplicity),
    );
    return { pole: at, residues: series.reverse() };
  });
  const excess = Math.max(0, numerator.length - repeated(poles).length);
  const quotient = repeated(poles).reduce(
    (terms, at) => seriesOf(terms, [ONE, at.negated], excess),
    numerator.toReversed(),
  );
  return { polynomial: quotient.slice(0, excess).reverse(), fractions };
}

export function expansionsOf(transform: Symbolic, signals: SymbolicSignals): SymbolicExpansion[] {
  const letter = signals.isDiscrete ? 'z' : 's';
  const { poles, rest } = polesOf(transform, letter, signals.given);
  return rest
    .collect((atom) => atom.kind !== 'letter' && atom.letters.has(letter))
    .map(({ powers, coefficient }) => {
      const { lowest, coefficients } = polynomialIn(coefficient, letter);
      const shift = signals.isDiscrete
        ? shiftWithin(repeated(poles).length - coefficients.length + 1 - lowest, 1 - lowest)
        : 0;
      const power = signals.isDiscrete ? lowest + shift - 1 : lowest;
      const numerator = [...new Array<Symbolic>(Math.max(0, power)).fill(ZERO), ...coefficients];
      const all = power < 0 ? [{ at: ZERO, multiplicity: -power }, ...poles] : poles;
      return { delay: delayOf(powers, signals), shift, ...expand(numerator, all) };
    });
}

/** The signal of an expansion, in the region of convergence that the numeric answer has. */
export function formOfExpansions(
  expansions: SymbolicExpansion[],
  signals: SymbolicSignals,
  region: Region,
): SymbolicForm {
  const { isDiscrete, given } = signals;
  const form: SymbolicForm = { pieces: [], impulses: [] };
  for (const { delay, shift: samples, polynomial, fractions } of expansions) {
    const shift = (isDiscrete ? signals.firstSample(delay) : delay).plus(samples);
    form.impulses.push(
      ...polynomial.map((weight, k) => ({
        weight,
        at: isDiscrete ? shift.plus(-k - 1) : shift,
        order: isDiscrete ? 0 : k,
      })),
    );
    for (const { pole, residues } of fractions) {
      if (isDiscrete && pole.isZero) {
        form.impulses.push(...residues.map((weight, k) => ({ weight, at: shift.plus(k), order: 0 })));
        continue;
      }
      const side = sideIn(region, isDiscrete ? 'z' : 's', given.valueOf(pole));
      // z/(z - p)^(j + 1) ↔ C(n, j) · p^(n - j), and 1/(s - p)^(j + 1) ↔ t^j/j! · exp(pt).
      let basis: Coefficients = [Symbolic.of(side === 'left' ? -1 : 1)];
      const terms = residues.map((residue, j) => {
        const term = basis.map((c) => c.times(residue));
        basis = multiplied(basis, [Symbolic.of(isDiscrete ? -j : 0), ONE]).map((c) =>
          c.over(isDiscrete ? pole.times(j + 1) : j + 1),
        );
        return term;
      });
      if (residues.some((residue) => !residue.isZero))
        form.pieces.push({ pole, polynomial: terms.reduce(added), shift, side });
    }
  }
  return { ...form, impulses: form.impulses.filter(({ weight }) => !weight.isZero) };
}

export const inverseOf = (
  transform: Symbolic,
  signals: SymbolicSignals,
  region: Region = [Infinity, Infinity],
): SymbolicForm => formOfExpansions(expansionsOf(transform, signals), signals, region);

import { Big } from '../algebra/big.ts';
import { added, type BigPolynomial, multiplied, scaledBy } from '../algebra/big-polynomial.ts';
import { InputError } from '../input-error.ts';
import { MAX_CLOSED_FORM_ORDER } from '../limits.ts';
import type { Variable } from '../system/system.ts';
import { type ClosedForm, delayedBy, type Impulse, joined, type Piece, rocBoundary } from './closed-form.ts';
import { type Expansion, expand, type Ratio, ratioOf } from './partial-fractions.ts';
import { partsOf, type RationalOrDelayed, type Region } from './transform.ts';

/** Boundaries with a smaller relative difference count as one, so that rounding cannot open a region between them. */
const BOUNDARY_TOLERANCE = 1e-12;
/**
 * An improper X(z) inverts to impulses plus modes. Up to this many impulses may overlap the modes and correct their
 * first samples. With more, the modes start after the impulses, which are then the samples themselves.
 */
const MAX_CORRECTING_IMPULSES = 4;

export const isSameBoundary = (a: number, b: number): boolean =>
  Math.abs(a - b) <= BOUNDARY_TOLERANCE * Math.max(Math.abs(a), Math.abs(b)) && Number.isFinite(a - b);

/** All possible regions of convergence, from the innermost (in s, the leftmost) to the causal one. */
export function regionsOf(transform: RationalOrDelayed): Region[] {
  const { variable } = transform;
  const ratios = partsOf(transform).map((part) => ratioOf(part.system));
  const boundaries = ratios.flatMap(({ power, poles }) => [
    ...poles.map(({ at }) => rocBoundary(variable, at)),
    ...(variable === 's' && power < 0 ? [0] : []),
  ]);
  const edges = boundaries
    .sort((a, b) => a - b)
    .filter((boundary, k) => k === 0 || !isSameBoundary(boundary, boundaries[k - 1]));
  return [variable === 'z' ? 0 : -Infinity, ...edges].map((low, k) => [low, edges[k] ?? Infinity]);
}

/** The region of convergence that holds |z| = through, or Re s = through. Without `through`, the causal one. */
export function regionThrough(transform: RationalOrDelayed, through: number | undefined): Region {
  const regions = regionsOf(transform);
  if (through === undefined) return regions[regions.length - 1];
  if (!(through >= regions[0][0]))
    throw new InputError(
      `through must be ${transform.variable === 'z' ? 'a radius of zero or more' : 'a number'}, not ${through}.`,
    );
  if (regions.slice(1).some(([edge]) => isSameBoundary(edge, through))) {
    throw new InputError(
      `A pole lies on ${transform.variable === 'z' ? '|z|' : 'Re s'} = ${through}, so no region holds it.`,
    );
  }
  return regions.findLast(([low]) => through >= low) as Region;
}

/**
 * A pole outside the region of convergence (in s, to its right) gives a left-sided term, any other a right-sided one.
 */
export function sideIn([, high]: Region, variable: Variable, pole: Big): Piece['side'] {
  const boundary = rocBoundary(variable, pole);
  return boundary > high || isSameBoundary(boundary, high) ? 'left' : 'right';
}

/**
 * The delay in samples to factor out of X(z) before partial fractions. Where possible it makes z^shift · X(z)/z proper
 * and free of poles at the origin, so that no impulses arise; it is the shift nearest to zero that gives fewest.
 */
function shiftOf({ power, numerator, poles }: Ratio): number {
  const order = poles.reduce((sum, { multiplicity }) => sum + multiplicity, 0);
  return shiftWithin(order - numerator.length + 1 - power, 1 - power);
}

/** The same, from the time of the first sample and the time from which the signal is only its modes. */
export function shiftWithin(start: number, end: number): number {
  if (end - start > MAX_CORRECTING_IMPULSES) return end;
  return Math.max(Math.min(start, end), Math.min(Math.max(start, end), 0));
}

/** The partial-fraction expansion of X(s), or of z^shift · X(z)/z. */
export function expansionOf(variable: Variable, ratio: Ratio): Expansion & { shift: number } {
  if (variable === 's' && Math.abs(ratio.power) > MAX_CLOSED_FORM_ORDER)
    throw new InputError(`This power of s is past the limit of ${MAX_CLOSED_FORM_ORDER} for a closed form.`);
  const shift = variable === 'z' ? shiftOf(ratio) : 0;
  return { shift, ...expand(variable === 'z' ? { ...ratio, power: ratio.power + shift - 1 } : ratio) };
}

/**
 * The polynomial of a pole's mode, from its partial-fraction coefficients. It uses the transform pairs z/(z - p)^(j +
 * 1) ↔ C(n, j) · p^(n - j) and 1/(s - p)^(j + 1) ↔ t^j/j! · exp(pt).
 */
export function polynomialOf(variable: Variable, pole: Big, residues: Big[]): BigPolynomial {
  let basis: BigPolynomial = [Big.ONE];
  return residues.reduce<Big[]>((sum, residue, j) => {
    const term = scaledBy(basis, residue);
    basis = scaledBy(
      multiplied(basis, [Big.of(variable === 'z' ? -j : 0), Big.ONE]),
      Big.ONE.over(variable === 'z' ? pole.times(j + 1) : j + 1),
    );
    return added(sum, term);
  }, []);
}

/** Inverts one ratio by partial fractions. The polynomial part and any pole at z = 0 give impulses. */
function invert(variable: Variable, ratio: Ratio, region: Region): ClosedForm {
  const { shift, polynomial, fractions } = expansionOf(variable, ratio);
  const isZ = variable === 'z';
  const impulses: Impulse[] = polynomial.map((weight, k) => ({ weight, at: isZ ? -k - 1 : 0, order: isZ ? 0 : k }));
  const pieces = fractions.flatMap(({ pole, residues }): Piece[] => {
    if (isZ && pole.isZero) {
      impulses.push(...residues.map((weight, at) => ({ weight, at, order: 0 })));
      return [];
    }
    const side = sideIn(region, variable, pole);
    return [
      {
        pole,
        side,
        shift: 0,
        polynomial: scaledBy(polynomialOf(variable, pole, residues), Big.of(side === 'left' ? -1 : 1)),
      },
    ];
  });
  return delayedBy({ variable, pieces, impulses: impulses.filter(({ weight }) => !weight.isZero) }, shift);
}

/** The inverse transform in a region of convergence, by default the causal one. */
export const closedFormOf = (transform: RationalOrDelayed, region: Region = [Infinity, Infinity]): ClosedForm =>
  joined(
    transform.variable,
    partsOf(transform).map(({ delaySeconds, system }) =>
      delayedBy(invert(transform.variable, ratioOf(system), region), delaySeconds),
    ),
  );

// Partial fractions as a teacher writes them: the form with unknown coefficients, then how each is found.
import { Big } from '../../algebra/big.ts';
import {
  added,
  type BigPolynomial,
  type BigRoot,
  multiplied,
  quotientOf,
  scaledBy,
  valueAt,
  withRoots,
} from '../../algebra/big-polynomial.ts';
import type { System, Variable } from '../../system/system.ts';
import { expansionOf } from '../inverse.ts';
import { type Expansion, expand, type Ratio, ratioOf } from '../partial-fractions.ts';
import { complexTerms, latexOf, printProduct, printSum, type Term } from '../print/numbers.ts';
import type { Style } from '../print/style.ts';
import { fractionTerm, sumLatex, termsOf } from '../print/system.ts';
import { coverUp, expandedName } from './cover-up.ts';
import type { WorkingLine } from './line.ts';

/** One real factor of the denominator, with the numerator over each of its powers, from the first up. */
interface RealFraction {
  root: Big;
  factor: BigPolynomial;
  numerators: BigPolynomial[];
}

/** Beyond this many coefficients, only the result is shown. */
const MAX_EXPLAINED = 10;
const COEFFICIENT_NAMES = 'ABCDEFGHIJ';

/** Joins a complex pole with its conjugate. Dividing their common numerator by the quadratic gives each term in turn. */
function realFraction({ pole, residues }: Expansion['fractions'][number], isInverse: boolean): RealFraction {
  const count = residues.length;
  const root = (at: Big, multiplicity: number): BigRoot => ({ at, multiplicity });
  const monic = withRoots(pole.isReal ? [root(pole, 1)] : [root(pole, 1), root(pole.conjugate, 1)]);
  const half = residues
    .map((residue, j) => scaledBy(withRoots([root(pole, count - j - 1), root(pole.conjugate, count)]), residue))
    .reduce(added);
  let rest = half.map((c) => c.real.times(2));
  const digits = residues.map(() => {
    const quotient = quotientOf(rest, monic);
    const remainder = added(rest, scaledBy(multiplied(quotient, monic), Big.of(-1))).slice(0, 2);
    rest = quotient;
    return remainder;
  });
  const numerators = pole.isReal ? residues.map((residue) => [residue]) : digits.reverse();
  // In powers of 1/z, each factor starts with 1.
  const scale = isInverse && !pole.isZero ? Big.ONE.over(monic[0]) : Big.ONE;
  return {
    root: pole,
    factor: scaledBy(monic, scale),
    numerators: numerators.map((p, j) => scaledBy(p, scale.power(j + 1))),
  };
}

/** X(z) as a ratio in w = 1/z, times w^-shift. */
function inInversePowers({ power, numerator, poles }: Ratio, shift: number): Ratio {
  const order = poles.reduce((sum, { multiplicity }) => sum + multiplicity, 0);
  const lead = valueAt(withRoots(poles), Big.ZERO);
  return {
    power: order - (numerator.length - 1) - power - shift,
    numerator: scaledBy(numerator.toReversed(), Big.ONE.over(lead)),
    poles: poles.map(({ at, multiplicity }) => ({ at: Big.ONE.over(at), multiplicity })),
  };
}

class Steps {
  private readonly letter: string;

  constructor(
    private readonly variable: Variable,
    private readonly isInverse: boolean,
    private readonly style: Style,
  ) {
    this.letter = isInverse ? 'z^{-1}' : variable;
  }

  terms(p: BigPolynomial): Term[] {
    return this.isInverse
      ? termsOf(p.toReversed(), 'z', this.style, 1 - p.length)
      : termsOf(p, this.variable, this.style);
  }

  /** The factor to a power, in brackets where it needs them. */
  raised({ factor, root }: RealFraction, power: number, standsAlone: boolean): string {
    const body = printSum(this.terms(factor));
    const bracketed = root.isZero && !this.isInverse ? body : this.style.group(body);
    return power > 1 ? `${bracketed}^{${power}}` : standsAlone ? body : bracketed;
  }

  /** The names of the coefficients over one power of a factor: A, or Bs + C. */
  named(names: string[]): Term[] {
    const bodies =
      names.length === 1
        ? names
        : this.isInverse
          ? [names[0], `${names[1]}\\,z^{-1}`]
          : [`${names[0]}\\,${this.variable}`, names[1]];
    return bodies.map((body) => ({ isNegative: false, body }));
  }

  /** How the coefficients over one power are found. `covered` is what remains when the factor is covered up. */
  found(fraction: RealFraction, power: number, names: string[], name: string, covered: string): WorkingLine {
    const { root, factor, numerators } = fraction;
    const { style, letter } = this;
    const derivatives = numerators.length - power;
    const numerator = numerators[power - 1];
    const at = latexOf(root, style).replace(/\\frac\{([^{}]*)\}\{(\d+)\}/g, '$1/$2');
    const value = (k: number) => latexOf(numerator[k] ?? Big.ZERO, style);
    const rule = { factor: printSum(this.terms(factor)), multiplicity: numerators.length, name, letter, at };
    if (root.isReal) {
      // The factor 1 - p/z has the slope -p, which each derivative brings out.
      const slope =
        derivatives > 0 && !factor[1].equals(Big.ONE)
          ? printSum([printProduct([...complexTerms(factor[1].power(-derivatives), style), '{}'], style)])
          : '';
      const remaining = derivatives === 0 && covered ? ` = \\left.${covered}\\right|_{${letter} = ${at}}` : '';
      return { latex: `${names[0]} = ${slope}${coverUp({ ...rule, derivatives })}${remaining} = ${value(0)}` };
    }
    const values = names.map((own, k) => `${own} = ${value(this.isInverse ? k : 1 - k)}`).join(',\\quad ');
    if (derivatives > 0) return { text: 'Subtract the terms found so far, and do the same again:', latex: values };
    return {
      text: 'At a complex pole, the real and the imaginary part give two equations:',
      latex: `${printSum(this.named(names))} = ${coverUp({ ...rule, derivatives })} = ${latexOf(valueAt(numerator, root), style)} \\allowbreak\\quad\\Rightarrow\\quad ${values}`,
    };
  }
}

/** The expansion of one ratio that is called `transform`. It is in powers of 1/z if the style is. */
export function coefficientLines(system: System, variable: Variable, transform: string, style: Style): WorkingLine[] {
  const isInverse = variable === 'z' && style.isInverse === true;
  const ratio = ratioOf(system);
  const plain = expansionOf(variable, ratio);
  const inverse = isInverse ? inInversePowers(ratio, plain.shift) : undefined;
  const { polynomial, fractions: all } = inverse ? expand(inverse) : plain;
  const steps = new Steps(variable, isInverse, style);
  const name = expandedName(transform, variable, isInverse ? plain.shift + 1 : plain.shift).replace(
    /^\\frac\{(.*)\}\{z\}$/,
    isInverse ? 'z^{-1}\\,$1' : '$&',
  );
  const fractions = all
    .filter(({ pole }) => pole.imaginary.sign >= 0)
    .map((fraction) => realFraction(fraction, isInverse));
  const slots = fractions.flatMap((fraction) =>
    fraction.numerators.map((numerator, j) => ({ fraction, numerator, power: j + 1 })),
  );
  const over = (top: Term[], { fraction, power }: (typeof slots)[number]) =>
    fractionTerm(top, steps.raised(fraction, power, true), style);
  const terms = slots.flatMap((slot) => (slot.numerator.length > 0 ? over(steps.terms(slot.numerator), slot) : []));
  const result = { latex: `${name} = ${printSum([...steps.terms(polynomial), ...terms])}` };
  const count = slots.reduce((sum, { fraction }) => sum + fraction.factor.length - 1, 0);
  if (count > MAX_EXPLAINED || (slots.length < 2 && polynomial.length === 0) || slots.length === 0) return [result];

  const unused = [...COEFFICIENT_NAMES];
  const names = slots.map(({ fraction }) => unused.splice(0, fraction.factor.length - 1));
  const form = printSum([...steps.terms(polynomial), ...slots.map((slot, k) => over(steps.named(names[k]), slot))]);
  // All of it over one denominator, so that a factor can be seen to go when it is covered up.
  const power = inverse ? inverse.power : ratio.power + (variable === 'z' ? plain.shift - 1 : 0);
  const scale = inverse
    ? fractions.reduce(
        (all, { factor, numerators }) => all.times(factor[factor.length - 1].power(numerators.length)),
        Big.ONE,
      )
    : Big.ONE;
  const top = steps.terms([
    ...new Array<Big>(Math.max(0, power)).fill(Big.ZERO),
    ...scaledBy((inverse ?? ratio).numerator, scale),
  ]);
  const without = (left?: RealFraction) => {
    const others = fractions.filter((fraction) => fraction !== left);
    const bottom = others
      .map((fraction) => steps.raised(fraction, fraction.numerators.length, others.length === 1))
      .join('');
    return bottom ? printSum([fractionTerm(top, bottom, style)]) : style.group(sumLatex(top));
  };
  const order = slots
    .map((slot, k) => ({ ...slot, k }))
    .sort((a, b) => fractions.indexOf(a.fraction) - fractions.indexOf(b.fraction) || b.power - a.power);
  return [
    {
      text:
        polynomial.length > 0
          ? 'Long division gives the polynomial part. The rest has a term for each pole:'
          : 'There is a term for each pole, and for each time that it is repeated:',
      latex: `${name} = ${without()} = ${form}`,
    },
    { text: 'For each coefficient, cover up its factor, and put the pole into the rest.' },
    ...order.map(({ fraction, power: own, k }) => steps.found(fraction, own, names[k], name, without(fraction))),
    { text: 'So', ...result },
  ];
}

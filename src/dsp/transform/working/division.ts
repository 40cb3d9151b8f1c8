import { Big } from '../../algebra/big.ts';
import { added, scaledBy, seriesOf, timesPowerOfX } from '../../algebra/big-polynomial.ts';
import type { Fraction } from '../../algebra/fractions.ts';
import { isZeroSystem } from '../../system/compose.ts';
import { coefficientLists, lowestTerms } from '../../system/lowest-terms.ts';
import { System } from '../../system/system.ts';
import type { ClosedForm } from '../closed-form.ts';
import { rationalTransformOf } from '../forward.ts';
import { latexOf, printNumber, printProduct, printSum, type Term } from '../print/numbers.ts';
import type { Style } from '../print/style.ts';
import { powerLatex, printSystem, sumLatex } from '../print/system.ts';
import { type Naming, namedAt, type WorkingLine } from './line.ts';

/** x^power · numerator/denominator. Both are in ascending powers of x^step, and start with a constant. */
interface Quotient {
  power: number;
  step: 1 | -1;
  numerator: Big[];
  denominator: Big[];
}

const DIVISION_STEPS = 4;
const SHOWN_TERMS = 6;

function quotientOf(system: System, step: Quotient['step']): Quotient {
  const { gain, power, factors } = lowestTerms(system);
  const [b, a] = coefficientLists(new System(gain, 0, factors));
  const inOrder = (list: Fraction[]) => (step < 0 ? list : list.toReversed()).map(Big.of);
  const numerator = inOrder(b);
  const denominator = inOrder(a);
  return { power: step < 0 ? power + numerator.length - denominator.length : power, step, numerator, denominator };
}

/**
 * Runs `work` on the right-sided and the left-sided part in turn: the first expands in powers of 1/z, and the second in
 * powers of z.
 */
function bySides(
  system: System,
  form: ClosedForm,
  style: Style,
  work: (quotient: Quotient) => WorkingLine[],
): WorkingLine[] {
  const right = form.pieces.filter(({ side }) => side === 'right');
  const left = form.pieces.filter(({ side }) => side === 'left');
  if (isZeroSystem(system)) return [];
  if (left.length === 0 || right.length === 0) return work(quotientOf(system, left.length > 0 ? 1 : -1));
  const parts = [
    rationalTransformOf({ ...form, pieces: right }),
    rationalTransformOf({ ...form, pieces: left, impulses: [] }),
  ];
  return parts.flatMap((part, k) => [
    {
      text:
        k === 0
          ? 'The signal is two-sided, so split the transform by its poles. The right-sided part is'
          : 'The left-sided part, to be added, is',
      latex: printSystem(part, style, form.variable),
    },
    ...work(quotientOf(part, k === 0 ? -1 : 1)),
  ]);
}

const term = (value: Big, symbol: string, style: Style): Term[] =>
  value.isZero ? [] : [printProduct([printNumber(value, style), symbol], style)];

/** The working of an inverse transform by long division, which gives the first terms of its power series. */
export const byDivision = (system: System, form: ClosedForm, naming: Naming, style: Style): WorkingLine[] =>
  bySides(system, form, style, ({ power, step, numerator, denominator }) => {
    const latex = (p: readonly Big[], first: number) =>
      sumLatex(p.flatMap((c, k) => term(c, powerLatex(form.variable, first + step * k), style)));
    const terms = seriesOf(numerator, denominator, SHOWN_TERMS);
    let remainder = numerator;
    const steps = terms.slice(0, DIVISION_STEPS).flatMap((value, k) => {
      remainder = added(remainder, timesPowerOfX(scaledBy(denominator, value.negated), k));
      return value.isZero
        ? []
        : `{${printSum(term(value, powerLatex(form.variable, power + step * k), style))}} && \\text{leaves}\\quad {${latex(remainder, power)}}`;
    });
    const reading =
      form.variable === 'z'
        ? `The coefficient of z⁻ⁿ is the sample ${namedAt(naming)}.`
        : 'Each 1/sᵏ⁺¹ is tᵏ/k!, which gives the Taylor series just after t = 0.';
    return [
      {
        text: `Divide in ${step < 0 ? 'falling' : 'rising'} powers.`,
        latex: style.fraction(latex(numerator, power), latex(denominator, 0)),
      },
      { latex: `\\begin{aligned}&${steps.join(' \\\\ &')}\\end{aligned}` },
      {
        text: reading,
        latex: `${latex(terms, power)}${denominator.length > 1 || numerator.length > SHOWN_TERMS ? ' + \\dots' : ''}`,
      },
    ];
  });

/** The working of an inverse z-transform by running its difference equation on an impulse. */
export const byRecursion = (system: System, form: ClosedForm, naming: Naming, style: Style): WorkingLine[] =>
  bySides(system, form, style, ({ power, step, numerator, denominator }) => {
    const shifted = (by: number) => `${naming.letter}${by === 0 ? '' : `${by > 0 ? ' + ' : ' - '}${Math.abs(by)}`}`;
    const feedback = denominator
      .slice(1)
      .flatMap((c, k) => term(c.negated.over(denominator[0]), namedAt(naming, shifted(step * (k + 1))), style));
    const feedforward = numerator.flatMap((c, k) =>
      term(c.over(denominator[0]), `\\delta[${shifted(power + step * k)}]`, style),
    );
    const values = seriesOf(numerator, denominator, SHOWN_TERMS).map(
      (value, k) => `{${namedAt(naming, String(0 - power - step * k))} = ${latexOf(value, style)}}`,
    );
    return [
      {
        text: 'Multiply out, and read each power of z as a shift.',
        latex: `${namedAt(naming)} = ${sumLatex([...feedback, ...feedforward])}`,
      },
      { text: `Run it ${step < 0 ? 'forwards' : 'backwards'}, from rest.`, latex: values.join(',\\allowbreak\\quad ') },
    ];
  });

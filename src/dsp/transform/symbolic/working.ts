import type { Expression } from '../../notation/syntax.ts';
import { printExpression } from '../print/expression.ts';
import { LATEX, TEXT } from '../print/style.ts';
import { coverUp, expandedName } from '../working/cover-up.ts';
import type { Naming, WorkingLine } from '../working/line.ts';
import type { SymbolicExpansion } from './inverse.ts';
import { productNode, sumNode } from './nodes.ts';
import { valueAt } from './polynomials.ts';
import { signalExpression } from './print-signal.ts';
import type { SymbolicForm, SymbolicSignals } from './signals.ts';
import { type Symbolic, sumOf } from './symbolic.ts';
import { expressionOf, type Habits } from './to-expression.ts';

const latexOf = (node: Expression): string => printExpression(node, LATEX);

/** Splits a list into its real entries and its conjugate pairs. */
function inPairs<T extends { pole: Symbolic }>(all: T[], isAlike: (a: T, b: T) => boolean = () => true): T[][] {
  const groups: T[][] = [];
  for (const entry of all) {
    const known = groups.find(
      ([first, second]) => !second && isAlike(first, entry) && first.pole.equals(entry.pole.conjugate),
    );
    if (known) known.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

/** One pair from the table for each mode and each impulse. */
export function pairLines({ pieces, impulses }: SymbolicForm, signals: SymbolicSignals, habits: Habits): WorkingLine[] {
  const stepped = pieces.filter(({ side }) => side !== 'both');
  const parts: SymbolicForm[] = [
    ...impulses.map((impulse) => ({ pieces: [], impulses: [impulse] })),
    ...inPairs(stepped, (a, b) => a.shift.equals(b.shift)).map((pair) => ({ pieces: pair, impulses: [] })),
  ];
  const lines = parts.map((part) => ({
    latex: `${latexOf(signalExpression(part, signals, habits))} \\;\\longleftrightarrow\\; ${latexOf(expressionOf(signals.transformOf(part), habits))}`,
  }));
  const rule = {
    text: 'A left-sided term has the formula of the right-sided one that it lacks, so it is written as that.',
  };
  return stepped.length < pieces.length ? [rule, ...lines] : lines;
}

/** The partial fractions of each delayed part, and how each coefficient is found. */
export function fractionLines(
  expansions: SymbolicExpansion[],
  signals: SymbolicSignals,
  naming: Naming,
  habits: Habits,
): WorkingLine[] {
  const { variable, isDiscrete } = signals;
  const letter = isDiscrete ? 'z' : 's';
  const print = (value: Symbolic) => expressionOf(value, { ...habits, isInverse: false });
  return expansions.flatMap(({ delay, shift, polynomial, fractions }): WorkingLine[] => {
    const isPart = expansions.length > 1 || !delay.isZero;
    const name = expandedName(isPart ? 'F' : naming.transform, letter, shift);
    const groups = inPairs(fractions);
    const terms = groups.flatMap(([{ pole, residues }, partner]) => {
      if (!partner)
        return residues.flatMap((residue, j) =>
          residue.isZero ? [] : productNode([print(residue), print(variable.minus(pole).plainPower(-j - 1))]),
        );
      const own = [{ pole, residues }, partner].flatMap((one) =>
        one.residues.map((residue, j) => residue.times(variable.minus(one.pole).plainPower(-j - 1))),
      );
      return print(sumOf(own));
    });
    const steps = groups.flatMap(([{ pole, residues }, partner]) =>
      residues.toReversed().map((residue, derivatives): WorkingLine => {
        const found = coverUp({
          factor: latexOf(print(variable.minus(pole))),
          multiplicity: residues.length,
          derivatives,
          name,
          letter,
          at: latexOf(print(pole)),
        });
        return {
          text: partner && derivatives === 0 ? 'This residue and its conjugate make the real quadratic:' : undefined,
          latex: `${found} = ${latexOf(print(residue))}`,
        };
      }),
    );
    return [
      {
        text: isPart ? `F is the part that is delayed by ${printExpression(print(delay), TEXT)}:` : undefined,
        latex: `${name} = ${latexOf(sumNode([print(valueAt(polynomial, variable)), ...terms]))}`,
      },
      ...(steps.length > 0
        ? [{ text: 'For each coefficient, cover up its pole, and put the pole into the rest.' }]
        : []),
      ...steps,
    ];
  });
}

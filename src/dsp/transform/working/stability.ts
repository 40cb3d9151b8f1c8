import { Big } from '../../algebra/big.ts';
import { isZero } from '../../algebra/fractions.ts';
import { coefficientLists, lowestTerms } from '../../system/lowest-terms.ts';
import { System, type Variable } from '../../system/system.ts';
import { verdictIn } from '../../system/verdict.ts';
import { latexOf } from '../print/numbers.ts';
import type { Style } from '../print/style.ts';
import { sumLatex, termsOf } from '../print/system.ts';
import { juryTable, routhTable } from '../tables.ts';
import type { WorkingLine } from './line.ts';

const MAX_ORDER = 12;

/** The working of a stability test on the denominator: Jury's table in z, and the Routh array in s. */
export function byTable(variable: Variable, system: System, style: Style): WorkingLine[] {
  const { gain, power, factors } = lowestTerms(system);
  // Poles at z = 0 are always stable, so they are left out. Poles at s = 0 lie on the boundary, and are kept.
  const [, p] = coefficientLists(
    new System(
      gain,
      variable === 'z' ? 0 : Math.min(0, power),
      factors.filter(({ exponent }) => exponent < 0),
    ),
  );
  if (p.length === 1) return [{ text: `There are no poles${variable === 'z' ? ' away from the origin' : ''}.` }];
  if (p.length > MAX_ORDER + 1) return [{ text: `The table is shown up to order ${MAX_ORDER}.` }];
  const { rows, isStable, singularRows } = (variable === 'z' ? juryTable : routhTable)(p);
  const body = rows.map((row, k) =>
    [`${variable}^{${p.length - 1 - k}}`, ...row.map((entry) => latexOf(entry, style))].join(' & '),
  );
  const unstableCount =
    variable === 'z'
      ? rows.filter(([first]) => first.s < 0n).length
      : rows.slice(1).filter(([first], k) => first.s !== rows[k][0].s).length;
  const inside = variable === 'z' ? 'inside the unit circle' : 'in the left half plane';
  const outside = variable === 'z' ? 'outside the unit circle' : 'in the right half plane';
  const auxiliaryNote = singularRows.some((k) => !isZero(rows[k][0]))
    ? ' A row of zeros was replaced by the derivative of the row above.'
    : '';
  const conclusion = isStable
    ? `The first column is positive, so every pole lies ${inside}: the causal system is stable.`
    : singularRows.length > 0
      ? `A zero turns up in the first column, so not every pole lies ${inside}.${auxiliaryNote} By its poles, the causal system is ${verdictIn(variable, system)}.`
      : `The first column has ${unstableCount} ${variable === 'z' ? `negative ${unstableCount === 1 ? 'entry' : 'entries'}` : `change${unstableCount === 1 ? '' : 's'} of sign`}, and as many poles lie ${outside}: the causal system is unstable.`;
  return [
    { text: 'The denominator is', latex: sumLatex(termsOf(p.map((c) => Big.of(c)).reverse(), variable, style)) },
    {
      text:
        variable === 'z'
          ? 'Each row is the one above, less that row reversed times its last entry over its first.'
          : 'Each row comes from the two above, by cross-multiplying with their first column.',
      latex: `\\def\\arraystretch{1.7}\\begin{array}{c|${'r'.repeat(rows[0].length)}}${body.join(' \\\\ ')}\\end{array}`,
    },
    { text: conclusion },
  ];
}

import { LATEX } from '../print/style.ts';
import { powerLatex } from '../print/system.ts';

/** What is expanded into partial fractions: X(s), X(z)/z, or z^shift · X(z)/z. */
export function expandedName(transform: string, letter: string, shift: number): string {
  if (letter === 's' || shift === 1) return `${transform}(${letter})`;
  return shift === 0 ? `\\frac{${transform}(z)}{z}` : `${powerLatex('z', shift - 1)}\\,${transform}(z)`;
}

interface CoverUp {
  /** The pole's factor, such as z - 2, and how often the denominator has it. */
  factor: string;
  multiplicity: number;
  /** How many powers below the highest the coefficient's term is. */
  derivatives: number;
  /** What is expanded, its variable, and the pole. */
  name: string;
  letter: string;
  at: string;
}

/** Heaviside's formula for one coefficient, in LaTeX. */
export function coverUp({ factor, multiplicity, derivatives, name, letter, at }: CoverUp): string {
  const base = factor === letter ? factor : LATEX.group(factor);
  const covered = `${multiplicity > 1 ? `${base}^{${multiplicity}}` : base}\\,${name}`;
  const share = derivatives > 1 ? `\\frac{1}{${derivatives}!}\\,` : '';
  const operator =
    derivatives > 0
      ? `${share}\\frac{${powerLatex('d', derivatives)}}{d${powerLatex(letter.length > 1 ? `(${letter})` : letter, derivatives)}}`
      : '';
  return `${operator}\\Big[${covered}\\Big]_{${letter} = ${at}}`;
}

// Writes the clauses of a problem again in plain notation, each ended by a semicolon.
import { errorAt, placed, type Span } from '../../notation/syntax.ts';
import { clausesOf, REGION_MEASURE } from './clauses.ts';
import { chainCalls, linksOf } from './conditions.ts';
import { type EquationTiming, signalStatements, type Words } from './definitions.ts';
import type { PrintedText } from './printed-text.ts';

/** A statement, a condition on the letters, or a bound of the region of convergence. */
export type LineKind = 'statement' | 'assumption' | 'low' | 'high';

export interface Lines {
  kinds: LineKind[];
  /** As typed. */
  assumptions: string[];
  /** Causal, anti-causal, stable, left or right. */
  regionWord?: string;
  timing: EquationTiming;
}

type Line = [LineKind, Words];

function regionLines(printed: PrintedText, region: Span): Line[] {
  const links = placed(region, () => linksOf(printed.slice(region).replace(/^ROC:?/i, '')));
  return links.map(({ left, relation, right }) => {
    const isMeasureFirst = REGION_MEASURE.test(left);
    const isLow = relation === '≠' || '>≥'.includes(relation) === isMeasureFirst;
    return [isLow ? 'low' : 'high', [isMeasureFirst ? right : left]];
  });
}

export function writeLines(printed: PrintedText, time: string | undefined): Lines {
  const timing: EquationTiming = {};
  printed.replace(/(?<=[\p{L}']\(0)(?:\^\{\+\}|\^?[+⁺₊])(?=\))/gu, () => {
    timing.isAfterZero = true;
    return '';
  });
  printed.replace(/(?<=[\p{L}']\(0)(?:\^\{-\}|\^?[-⁻₋])(?=\))/gu, '');
  const { clauses, region, assumptions } = clausesOf(printed, time);
  const limited = clauses.find(({ conditions }) => conditions.length > 0);
  if (!time && limited) throw errorAt(limited.conditions[0], 'Only a signal takes a condition like this.');
  const statements = time ? signalStatements(printed, clauses, time, timing) : clauses.map((clause) => [clause]);
  const regionWord = region && /(?:anti-?)?causal|stable|left|right/.exec(printed.slice(region))?.[0];
  const calls = assumptions.flatMap((span) => placed(span, () => chainCalls(printed.slice(span))));
  const lines = [
    ...statements.map((words): Line => ['statement', words]),
    ...calls.map((call): Line => ['assumption', [call]]),
    ...(region && !regionWord ? regionLines(printed, region) : []),
  ];
  const quoted = assumptions.map((span) => printed.quote(span));
  printed.apply([{ start: 0, end: printed.text.length, by: lines.flatMap(([, words]) => [...words, ';']) }]);
  return { kinds: lines.map(([kind]) => kind), assumptions: quoted, regionWord, timing };
}

import { angle, type Complex, magnitude, polar } from '../algebra/complex.ts';
import { sharedFactor, squareFree } from '../algebra/factors.ts';
import { type Census, takeCensus } from '../algebra/long-recursion.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { type Located, locate, type Side } from '../algebra/unit-circle.ts';
import { InputError } from '../input-error.ts';
import { MAX_DENSE_ORDER } from '../limits.ts';
import { cancel, checkCost, type PoleFactor } from './cancel.ts';
import { perSystem } from './system.ts';

export type Verdict = 'stable' | 'marginal' | 'unstable';
export type Proof = Located['proof'] | Census['proof'];

/** The worst that one factor of a denominator does. */
export interface Finding {
  polynomial: Polynomial;
  side: Side;
  /** Whether a pole on the circle is a multiple one. */
  repeated: boolean;
  /** The pole to blame, in the upper half plane. A long recursion may not give one away. */
  pole?: Complex;
  proof: Proof;
}

export interface Assessment {
  verdict: Verdict;
  /** What decides the verdict. A system without feedback has nothing here. */
  cause?: Finding;
  /** The worst among the poles that cancel. */
  hidden?: Finding;
}

const SIDES: Side[] = ['inside', 'on', 'outside'];

/** The root in z nearest to z = 1 among those with z^stride = w. */
export function inZ(w: Complex, stride: number): Complex {
  if (stride === 1) return { re: w.re, im: Math.abs(w.im) };
  return polar(magnitude(w) ** (1 / stride), Math.abs(angle(w)) / stride);
}

function worstOf(findings: Finding[]): Finding | undefined {
  const rank = ({ side, repeated }: Finding) => 2 * SIDES.indexOf(side) + Number(repeated);
  const radius = ({ pole }: Finding) => (pole ? magnitude(pole) : 0);
  return findings.toSorted((a, b) => rank(b) - rank(a) || radius(b) - radius(a))[0];
}

function examine({ polynomial, exponent, written }: PoleFactor): Finding[] {
  if (polynomial.strideDegree <= MAX_DENSE_ORDER) {
    return squareFree({ polynomial, exponent }).flatMap((part) => {
      const { roots, proof } = locate(part.polynomial);
      return roots.map(({ side, ...w }) => ({
        polynomial: part.polynomial,
        side,
        repeated: side === 'on' && part.exponent > 1,
        pole: inZ(w, part.polynomial.stride),
        proof,
      }));
    });
  }
  // Cancelling makes a long factor dense, so judge it as written: that holds unless every bad root may have gone.
  const gone = written.degree - polynomial.degree;
  const census = written.strideDegree > MAX_DENSE_ORDER ? takeCensus(written) : censusOfShort(written);
  if (!census || (census.worst !== 'inside' && census.count * written.stride <= gone)) {
    throw new InputError(
      `The recursion of order ${written.degree} is too long and too near the edge of stability to be decided. Shorten it, or lower its gain.`,
    );
  }
  const { worst: side, example, proof } = census;
  const pole = example && (gone === 0 || side === 'inside') ? inZ(example, written.stride) : undefined;
  return [{ polynomial, side, repeated: side === 'on' && exponent > 1, pole, proof }];
}

function censusOfShort(polynomial: Polynomial): (Omit<Census, 'proof'> & { proof: Proof }) | undefined {
  const worst = judge(polynomial);
  if (worst.repeated) return undefined;
  const example = worst.pole && polar(magnitude(worst.pole) ** polynomial.stride, 0);
  return { worst: worst.side, count: 1, example, proof: worst.proof };
}

const judged = new WeakMap<Polynomial, Finding>();

/** The worst root of a factor taken by itself. */
export function judge(polynomial: Polynomial): Finding {
  const finding =
    judged.get(polynomial) ?? (worstOf(examine({ polynomial, exponent: 1, written: polynomial })) as Finding);
  judged.set(polynomial, finding);
  return finding;
}

function judgeFactor(factor: PoleFactor): Finding[] {
  return factor.polynomial === factor.written && factor.exponent === 1 ? [judge(factor.written)] : examine(factor);
}

/** Poles on the circle that two different factors have in common, and that are therefore multiple. */
function sharedOnCircle(findings: Finding[]): Finding[] {
  const touching = [...new Set(findings.filter(({ side }) => side === 'on').map(({ polynomial }) => polynomial))];
  return touching.flatMap((a, index) =>
    touching.slice(0, index).flatMap((b) => {
      checkCost(a, b);
      const common = sharedFactor(a, b)?.common;
      return common ? examine({ polynomial: common, exponent: 2, written: common }) : [];
    }),
  );
}

/** Cancelled as far as it matters to the verdict: long stable factors may keep a root that a zero shares. */
export const reduced = perSystem((system) => cancel(system, (written) => judge(written).side === 'inside'));

export const assess = perSystem((system): Assessment => {
  const { poles, cancelled } = reduced(system);
  const findings = mergeTwins(poles).flatMap(judgeFactor);
  const cause = worstOf([...findings, ...sharedOnCircle(findings)]);
  const hidden = worstOf(cancelled.flatMap(judgeFactor));
  if (!cause || cause.side === 'inside') return { verdict: 'stable', cause, hidden };
  return { verdict: cause.side === 'on' && !cause.repeated ? 'marginal' : 'unstable', cause, hidden };
});

/** One named system used twice brings the very same polynomial twice. */
function mergeTwins(factors: PoleFactor[]): PoleFactor[] {
  const merged = new Map<Polynomial, PoleFactor>();
  for (const factor of factors) {
    const exponent = factor.exponent + (merged.get(factor.polynomial)?.exponent ?? 0);
    merged.set(factor.polynomial, { ...factor, exponent });
  }
  return [...merged.values()];
}

import { angle, type Complex, conjugate, distance, magnitude, polar } from './complex.ts';
import { type Dense, derivative, isSchurStable } from './dense.ts';
import { commonFactor } from './modular-gcd.ts';
import type { Polynomial } from './polynomial.ts';
import { findRoots, type RootDisc } from './roots.ts';

export type Side = 'inside' | 'on' | 'outside';

export interface SidedRoot extends Complex {
  side: Side;
}

export interface Located {
  roots: SidedRoot[];
  /** What proves the worst side among them. */
  proof: 'error bounds' | 'Schur-Cohn';
}

const clearance = (root: RootDisc): number => Math.abs(magnitude(root) - 1) - root.error - 2 * Number.EPSILON;
const apparentSide = (root: RootDisc): Side => (magnitude(root) < 1 ? 'inside' : 'outside');
/** A real part below the rounding of the imaginary one is noise. */
const withSide = ({ re, im }: Complex, side: Side): SidedRoot => ({
  re: Math.abs(re) < Number.EPSILON * Math.abs(im) ? 0 : re,
  im,
  side,
});

/** Discs that keep apart hold one root each. The margin leaves room for a root's mirror image. */
const areIsolated = (roots: RootDisc[]): boolean =>
  roots.every((a, i) => roots.every((b, k) => k >= i || distance(a, b) > 4 * (a.error + b.error)));

/** For roots of which one is proven to lie outside, though doubles may not show which. */
function blameOutermost(roots: RootDisc[], doubtful: Side): SidedRoot[] {
  const outermost = Math.max(...roots.map(magnitude));
  return roots.map((root) => {
    if (magnitude(root) === outermost) return withSide(root, 'outside');
    return withSide(root, clearance(root) > 0 ? apparentSide(root) : doubtful);
  });
}

/** `p` shares no root with its mirror image, so none lies on the circle. */
function locateOffCircle(p: Dense): Located {
  const roots = findRoots(p);
  if (roots.every((root) => clearance(root) > 0) && areIsolated(roots)) {
    return { roots: roots.map((root) => withSide(root, apparentSide(root))), proof: 'error bounds' };
  }
  const sided = isSchurStable(p) ? roots.map((root) => withSide(root, 'inside')) : blameOutermost(roots, 'inside');
  return { roots: sided, proof: 'Schur-Cohn' };
}

/** `p` is its own mirror image, so a root lies on the circle or has a partner across it. */
function locateMirrored(p: Dense): Located {
  const roots = findRoots(p);
  if (areIsolated(roots)) {
    const sided = roots.map((root) => withSide(root, clearance(root) > 0 ? apparentSide(root) : 'on'));
    return { roots: sided, proof: 'error bounds' };
  }
  // Cohn (1922): they all lie on the circle just when the derivative's lie inside it.
  const allOn = isSchurStable(derivative(p));
  return {
    roots: allOn ? roots.map((root) => withSide(root, 'on')) : blameOutermost(roots, 'on'),
    proof: 'Schur-Cohn',
  };
}

const cache = new WeakMap<Polynomial, Located>();

/** The roots of a square-free polynomial in w = z^stride, each with its side of the unit circle. */
export function locate(polynomial: Polynomial): Located {
  const known = cache.get(polynomial);
  if (known) return known;
  const p = polynomial.toDense(polynomial.stride);
  const split = commonFactor(p, p.toReversed());
  const parts = split ? [locateMirrored(split.common), locateOffCircle(split.firstRest)] : [locateOffCircle(p)];
  const located: Located = {
    roots: parts.flatMap((part) => part.roots),
    proof: parts.some((part) => part.proof === 'Schur-Cohn') ? 'Schur-Cohn' : 'error bounds',
  };
  cache.set(polynomial, located);
  return located;
}

/** The roots in z of a square-free polynomial. */
export function rootsInZ(polynomial: Polynomial): SidedRoot[] {
  const { stride } = polynomial;
  const { roots } = locate(polynomial);
  if (stride === 1) return roots;
  return roots
    .filter((w) => w.im >= 0)
    .flatMap((w) => {
      const radius = magnitude(w) ** (1 / stride);
      const spread: SidedRoot[] = [];
      for (let turn = 0; turn < stride; turn++) {
        const halfTurns = Math.abs(angle(w)) / Math.PI + 2 * turn;
        // A real w yields conjugate pairs by itself, so its upper half is enough.
        if (w.im === 0 && halfTurns > stride) break;
        const z = polar(radius, (Math.PI * halfTurns) / stride);
        if (w.im === 0 && halfTurns % stride === 0) spread.push(withSide({ re: z.re, im: 0 }, w.side));
        else spread.push(withSide(z, w.side), withSide(conjugate(z), w.side));
      }
      return spread;
    });
}

import { MAX_DENSE_ORDER } from '../limits.ts';
import { type Complex, magnitude, over, polar, times } from './complex.ts';
import { type Dense, taylorShift } from './dense.ts';
import { abs, bitLength, log2, ratioToNumber } from './integers.ts';
import { compensatedNewtonStep, exactNewtonStep, type NewtonStep, roundedNewtonStep } from './newton-step.ts';

/** An inclusion disc: a true root lies within `error` of this approximation. */
export interface RootDisc extends Complex {
  error: number;
}

const MAX_SWEEPS = 500;
/**
 * The centroid of the roots is rounded to a fraction with this denominator, which keeps the Taylor shift in integers.
 */
const CENTROID_DENOMINATOR = 2n ** 20n;

/** The inclusion disc of a root from a formula, whose only error is a few roundings. */
const roundingDisc = (re: number, im: number): RootDisc => ({ re, im, error: 4 * Number.EPSILON * Math.hypot(re, im) });

/** The quadratic formula. The smaller of two real roots comes from their product c/a, which avoids cancellation. */
function quadraticRoots([c, b, a]: Dense): RootDisc[] {
  const centre = ratioToNumber(-b, 2n * a);
  const discriminant = b * b - 4n * a * c;
  const spread = Math.sqrt(ratioToNumber(abs(discriminant), 4n * a * a));
  if (discriminant < 0n) return [roundingDisc(centre, spread), roundingDisc(centre, -spread)];
  const larger = centre < 0 ? centre - spread : centre + spread;
  return [roundingDisc(larger, 0), roundingDisc(ratioToNumber(c, a) / larger, 0)];
}

/**
 * Starting points on circles whose radii come from the Newton polygon, the upper convex hull of (k, log₂|p[k]|) (Bini,
 * 1996). Their angles are offset, so that they are not symmetric about the real axis.
 */
function startingPoints(p: Dense): RootDisc[] {
  const logMagnitudes = p.map(log2);
  const points: RootDisc[] = [];
  for (let from = 0; from < p.length - 1; ) {
    let to = from;
    let steepest = -Infinity;
    for (let k = from + 1; k < p.length; k++) {
      const slope = (logMagnitudes[k] - logMagnitudes[from]) / (k - from);
      if (slope >= steepest) {
        to = k;
        steepest = slope;
      }
    }
    const radius = 2 ** Math.max(-1000, Math.min(1000, -steepest));
    for (let k = from; k < to; k++) {
      const turns = (k - from) / (to - from) + from / p.length;
      points.push({ ...polar(radius, 2 * Math.PI * turns + 0.7), error: Infinity });
    }
    from = to;
  }
  return points;
}

/** Σ 1/(z - other), over the other roots. `places` holds their real and imaginary parts in turn. */
function repulsionAt(places: Float64Array, x: number, y: number): Complex {
  let sumRe = 0;
  let sumIm = 0;
  for (let k = 0; k < places.length; k += 2) {
    const re = x - places[k];
    const im = y - places[k + 1];
    const norm = re * re + im * im;
    if (norm === 0) continue;
    sumRe += re / norm;
    sumIm -= im / norm;
  }
  return { re: sumRe, im: sumIm };
}

/**
 * The Aberth-Ehrlich iteration, in place: z -= N / (1 - N · Σ 1/(z - other root)), with N the Newton step. Only the
 * `moving` ones among `roots` are updated, each until its step falls below its rounding error.
 */
function aberthEhrlich(roots: RootDisc[], moving: RootDisc[], newtonStep: (z: Complex) => NewtonStep): void {
  const places = Float64Array.from(roots.flatMap(({ re, im }) => [re, im]));
  const indices = new Map(roots.map((root, k) => [root, 2 * k]));
  for (let sweep = 0; sweep < MAX_SWEEPS && moving.length > 0; sweep++) {
    moving = moving.filter((root) => {
      const { step, roundingError } = newtonStep(root);
      const damping = times(step, repulsionAt(places, root.re, root.im));
      const move = over(step, { re: 1 - damping.re, im: -damping.im });
      root.error = Infinity;
      if (!Number.isFinite(magnitude(move) + roundingError)) return false;
      root.re -= move.re;
      root.im -= move.im;
      places.set([root.re, root.im], indices.get(root));
      // Some root lies within degree · |p/p'| of any point (Henrici, Applied and Computational Complex Analysis, 6.4).
      root.error = roots.length * (magnitude(step) + roundingError) + magnitude(move);
      return magnitude(step) > roundingError;
    });
  }
}

/** All roots, as well as the Aberth-Ehrlich iteration can find them in double precision. */
function rootsInDoubles(p: Dense): RootDisc[] {
  // Coefficients are scaled down only as far as avoids overflow, so that the smallest are least likely to underflow.
  const scale = 1n << BigInt(Math.max(0, bitLength(p.reduce((all, c) => all | abs(c), 0n)) - 900));
  const doubles = Float64Array.from(p, (c) => ratioToNumber(c, scale));
  const roots = startingPoints(p);
  aberthEhrlich(roots, roots, (z) => roundedNewtonStep(doubles, z));
  return roots;
}

/**
 * Roots in double precision. If many are inaccurate, it tries again with the origin shifted to their centroid: a
 * cluster, such as audio filters have at z = 1, is far better conditioned there.
 */
function initialRoots(p: Dense): RootDisc[] {
  const inaccurateCount = (roots: RootDisc[]) => roots.filter(({ error }) => !(error < 1e-6)).length;
  const unshifted = rootsInDoubles(p);
  if (inaccurateCount(unshifted) <= 4 || p.length > MAX_DENSE_ORDER + 1) return unshifted;

  // The centroid is -p[n-1] / (n·p[n]). Its numerator is made odd, so that it is hardly ever a root itself.
  const centre = ((-p[p.length - 2] * CENTROID_DENOMINATOR) / (BigInt(p.length - 1) * p[p.length - 1])) | 1n;
  const shiftedPolynomial = taylorShift(p, centre, CENTROID_DENOMINATOR);
  if (shiftedPolynomial[0] === 0n) return unshifted;
  const centred = rootsInDoubles(shiftedPolynomial);
  if (inaccurateCount(centred) > inaccurateCount(unshifted)) return unshifted;
  return centred.map(({ re, im }) => ({ re: re + ratioToNumber(centre, CENTROID_DENOMINATOR), im, error: Infinity }));
}

/** Restores the symmetry of a real polynomial's roots: pairs become exactly conjugate, and the rest exactly real. */
function conjugateSymmetric(roots: RootDisc[]): RootDisc[] {
  const isComplex = (root: RootDisc) => Math.abs(root.im) > Math.min(root.error, 1e-9 * magnitude(root));
  const count = (sign: number) => roots.filter((root) => root.im * sign > 0 && isComplex(root)).length;
  const pairs = Math.min(count(1), count(-1));
  const height = (root: RootDisc) => (isComplex(root) ? root.im : 0);
  const sorted = roots.toSorted((a, b) => height(b) - height(a));
  return [
    ...sorted.slice(0, pairs).flatMap((root) => [root, { ...root, im: -root.im }]),
    ...sorted
      .slice(pairs, roots.length - pairs)
      .map(({ re, im, error }) => ({ re, im: 0, error: error + Math.abs(im) })),
  ];
}

/** All roots of a square-free polynomial. Those that doubles leave inaccurate are polished with exact Newton steps. */
export function findRoots(p: Dense): RootDisc[] {
  const degree = p.length - 1;
  if (degree === 0) return [];
  if (degree === 1) return [roundingDisc(ratioToNumber(-p[0], p[1]), 0)];
  if (degree === 2) return quadraticRoots(p);

  const roots = initialRoots(p);
  // An exact step costs O(degree²), so a higher degree gets a looser relative tolerance.
  const tolerance = degree * (degree <= 32 ? 0 : degree <= MAX_DENSE_ORDER ? 1e-14 : 1e-10);
  const inaccurate = roots.filter((root) => root.error > tolerance * magnitude(root));
  // The taps of a long FIR are doubles, and most of its roots need only a last step, which then need not be exact.
  const doubles = Float64Array.from(p, Number);
  const isQuick = degree > 32 && p.every((c, k) => Math.abs(doubles[k]) < 1e100 && BigInt(doubles[k]) === c);
  const isNearlyRight = (root: RootDisc) =>
    isQuick && root.error < 1e-7 * magnitude(root) && magnitude(root) ** degree < 1e150;
  const others = inaccurate.filter((root) => !isNearlyRight(root));
  aberthEhrlich(roots, inaccurate.filter(isNearlyRight), (z) => compensatedNewtonStep(doubles, z));
  aberthEhrlich(roots, others, (z) => exactNewtonStep(p, z));
  return conjugateSymmetric(roots);
}

/** The zeros of taps[0] + taps[1]·z⁻¹ + …, good enough to draw. Neither end may be zero. */
export function roughRoots(taps: readonly number[]): Complex[] {
  const scale = 2 ** 40 / Math.max(...taps.map(Math.abs));
  return taps.length > 1 ? rootsInDoubles(taps.map((tap) => BigInt(Math.round(scale * tap))).reverse()) : [];
}

/** Root continuation: the roots of f, starting from those it had before a small change. `newtonStep` gives f/f'. */
export function followRoots(previous: readonly Complex[], newtonStep: (z: Complex) => Complex): Complex[] {
  // An uneven imaginary offset breaks the conjugate symmetry. Without it, real roots could never leave the axis, nor a
  // pair meet on it.
  const roots = previous.map(({ re, im }, k) => ({
    re,
    im: im + 1e-7 * (1 + k / 7) * (Math.hypot(re, im) + 1e-6),
    error: Infinity,
  }));
  aberthEhrlich(roots, roots, (z) => ({ step: newtonStep(z), roundingError: 1e-9 * magnitude(z) + 1e-15 }));
  return roots.map(({ re, im }) => ({ re, im }));
}

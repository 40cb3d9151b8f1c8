// The Parks-McClellan design, with barycentric interpolation and with the reference scaling of Filip (2016), "A robust
// and scalable implementation of the Parks-McClellan algorithm for designing FIR filters".
import { InputError } from '../input-error.ts';
import { amplitudeOf, checkParity, type WeightedBand, wantedGain } from './bands.ts';
import { withoutNoise } from './windowed.ts';

/** A frequency, with what the cosine polynomial should be there. An odd order has cos(ω/2) divided out. */
export interface Point {
  band: number;
  radians: number;
  /** sin²(ω/2). Unlike cos ω, it keeps its digits at low frequencies. */
  x: number;
  wanted: number;
  weight: number;
}

interface Solution {
  reference: Point[];
  /** The weighted error, which alternates in sign over the reference. */
  deviation: number;
  at(x: number): number;
}

/** Points that are searched between two neighbours of the reference. A parabola then finds each peak. */
const SEARCHED_POINTS = 6;
const MAX_EXCHANGES = 60;
/** The exchange ends when the largest error is within this share of the deviation. */
const TOLERANCE = 1e-4;
/** The same for a solution that only starts a larger one. */
const ROUGH_TOLERANCE = 0.2;
const MAX_DETOURS = 2;
/** The taps themselves may miss the deviation by this share. */
const ALLOWED_EXCESS = 0.02;
/** Up to this many points start evenly spaced. More start from the solution for half as many. */
const MAX_EVEN_START = 12;

const noConvergence = (): InputError =>
  new InputError(
    'The exchange does not converge: the ripple would be near the rounding of doubles, or a gap between bands is too wide for so many taps. Lower the order, or narrow the gaps.',
  );

/** The barycentric formula. On a point of the reference itself, it divides infinity by infinity. */
function interpolate(xs: Float64Array, weights: Float64Array, values: Float64Array, x: number): number {
  let above = 0;
  let below = 0;
  for (let k = 0; k < xs.length; k++) {
    const share = weights[k] / (x - xs[k]);
    above += share * values[k];
    below += share;
  }
  return Number.isFinite(below) ? above / below : values[xs.indexOf(x)];
}

class Exchange {
  constructor(
    private readonly bands: WeightedBand[],
    private readonly isOdd: boolean,
  ) {}

  pointAt(band: number, radians: number): Point {
    const factor = this.isOdd ? Math.cos(radians / 2) : 1;
    const own = this.bands[band];
    return {
      band,
      radians,
      x: Math.sin(radians / 2) ** 2,
      wanted: wantedGain(own, radians) / factor,
      weight: own.weight * factor,
    };
  }

  /** The polynomial whose error has equal size and alternating sign on the reference. */
  level(reference: Point[]): Solution {
    const xs = Float64Array.from(reference, ({ x }) => x);
    // The products of a thousand differences leave the range of a double, so their logarithms are added in parts.
    const logs = xs.map((x, i) => {
      let log = 0;
      let part = 1;
      for (let k = 0; k < xs.length; k++) {
        if (k !== i) part *= 4 * Math.abs(x - xs[k]);
        if (part > 1e-100 && part < 1e100) continue;
        log += Math.log(part);
        part = 1;
      }
      return log + Math.log(part);
    });
    const least = Math.min(...logs);
    const weights = logs.map((log, i) => (i % 2 ? -1 : 1) * Math.exp(least - log));
    const total = (of: (point: Point, i: number) => number) =>
      reference.reduce((sum, point, i) => sum + of(point, i), 0);
    const deviation =
      total(({ wanted }, i) => weights[i] * wanted) / total(({ weight }, i) => Math.abs(weights[i]) / weight);
    const values = Float64Array.from(
      reference,
      ({ wanted, weight }, i) => wanted - ((i % 2 ? -1 : 1) * deviation) / weight,
    );
    return { reference, deviation, at: (x) => interpolate(xs, weights, values, x) };
  }

  /** The local peaks of the error, in order of frequency. */
  peaksOf({ reference, at }: Solution): { point: Point; error: number }[] {
    const measured = (band: number, radians: number) => {
      const point = this.pointAt(band, radians);
      return { point, error: point.weight * (point.wanted - at(point.x)) };
    };
    return this.bands.flatMap(({ from, to }, band) => {
      const knots = [
        ...new Set([from, ...reference.flatMap((point) => (point.band === band ? point.radians : [])), to]),
      ];
      const between = knots
        .slice(1)
        .flatMap((end, k) =>
          Array.from({ length: SEARCHED_POINTS }, (_, m) => knots[k] + ((end - knots[k]) * m) / SEARCHED_POINTS),
        );
      const grid = [...between, to].map((radians) => measured(band, radians));
      return grid.flatMap((here, k) => {
        const sign = Math.sign(here.error);
        const [before, after] = [k - 1, k + 1].map((index) => grid[index]);
        if (
          sign === 0 ||
          (before && sign * before.error > sign * here.error) ||
          (after && sign * after.error >= sign * here.error)
        )
          return [];
        if (!before || !after) return here;
        const [left, right] = [before, after].map(({ point }) => point.radians - here.point.radians);
        const [fall, drop] = [before, after].map(({ error }) => error - here.error);
        const vertex = measured(
          band,
          here.point.radians + (fall * right * right - drop * left * left) / (2 * (fall * right - drop * left)),
        );
        return sign * vertex.error > sign * here.error ? vertex : here;
      });
    });
  }

  /** The `count` largest peaks that alternate in sign. */
  exchanged(solution: Solution, count: number): { reference: Point[]; largest: number } {
    const peaks: ReturnType<Exchange['peaksOf']> = [];
    const size = (k: number) => Math.abs(peaks[k].error);
    for (const peak of this.peaksOf(solution)) {
      const last = peaks.length - 1;
      if (last < 0 || peaks[last].error * peak.error < 0) peaks.push(peak);
      else if (Math.abs(peak.error) > size(last)) peaks[last] = peak;
    }
    while (peaks.length > count) {
      const last = peaks.length - 1;
      const smallest = peaks.reduce((best, _, k) => (size(k) < size(best) ? k : best), 0);
      if (peaks.length === count + 1 || smallest === 0 || smallest === last)
        peaks.splice(size(0) < size(last) ? 0 : last, 1);
      else peaks.splice(size(smallest - 1) < size(smallest + 1) ? smallest - 1 : smallest, 2);
    }
    return { reference: peaks.map(({ point }) => point), largest: Math.max(...peaks.map((_, k) => size(k))) };
  }

  /** `count` points that are spread as those of a smaller solution, or else evenly. */
  start(count: number, smaller: Point[] | undefined): Point[] {
    const knots = this.bands.map(({ from, to }, band) => {
      const own = (smaller ?? []).flatMap((point) => (point.band === band ? Math.min(point.radians, to) : []));
      return own.length > 1 ? own : [from, to];
    });
    const shares = this.bands.map(({ from, to }, band) =>
      smaller ? smaller.filter((point) => point.band === band).length - 0.5 : to - from,
    );
    const counts = shares.map((_, band) => Number(band < count));
    for (let placed = Math.min(count, counts.length); placed < count; placed++)
      counts[counts.reduce((best, own, k) => (shares[k] / own > shares[best] / counts[best] ? k : best), 0)]++;
    return knots.flatMap((own, band) =>
      Array.from({ length: counts[band] }, (_, k) => {
        const place = (own.length - 1) * (counts[band] > 1 ? k / (counts[band] - 1) : 0.5);
        const index = Math.min(own.length - 2, Math.floor(place));
        return this.pointAt(band, own[index] + (place - index) * (own[index + 1] - own[index]));
      }),
    );
  }

  private iterate(start: Point[], tolerance: number): Solution | undefined {
    let solution = this.level(start);
    for (let step = 0; step < MAX_EXCHANGES; step++) {
      const { reference, largest } = this.exchanged(solution, start.length);
      if (largest <= Math.abs(solution.deviation) * (1 + tolerance) + 1e-14) return solution;
      if (reference.length < start.length) return undefined;
      solution = this.level(reference);
    }
    return undefined;
  }

  /** Where the step from another size is too far, it goes by way of the size between. */
  private solveFrom(
    other: Point[] | undefined,
    count: number,
    tolerance: number,
    detours = MAX_DETOURS,
  ): Solution | undefined {
    const solution = this.iterate(this.start(count, other), tolerance);
    if (solution || !other || detours === 0) return solution;
    const between = this.solveFrom(other, Math.round((other.length + count) / 2), ROUGH_TOLERANCE, detours - 1);
    return between && this.solveFrom(between.reference, count, tolerance, detours - 1);
  }

  solve(count: number, tolerance: number, near?: Point[]): Solution | undefined {
    const fromNear = near && this.solveFrom(near, count, tolerance, 0);
    if (fromNear) return fromNear;
    const smaller = count > MAX_EVEN_START ? this.solve(Math.ceil(count / 2), ROUGH_TOLERANCE) : undefined;
    return count > 4 * MAX_EVEN_START && !smaller ? undefined : this.solveFrom(smaller?.reference, count, tolerance);
  }
}

/** The inverse transform of a real gain at `length` evenly spaced frequencies. */
function tapsFrom(amplitudeAt: (radians: number) => number, length: number): number[] {
  const samples = Array.from({ length: Math.ceil(length / 2) }, (_, k) => amplitudeAt((2 * Math.PI * k) / length));
  const cosines = Float64Array.from({ length: 2 * length }, (_, k) => Math.cos((Math.PI * k) / length));
  const half = samples.map(
    (_, n) =>
      samples.reduce(
        (sum, sample, k) => sum + (k ? 2 : 1) * sample * cosines[(k * (length - 1 - 2 * n)) % (2 * length)],
        0,
      ) / length,
  );
  return [...half, ...half.slice(0, Math.floor(length / 2)).reverse()];
}

/**
 * The symmetric taps with the least largest weighted error, and that error as measured on them. `near` is the reference
 * of a design for the same bands and a similar order.
 */
export function equirippleTaps(
  order: number,
  bands: WeightedBand[],
  near?: Point[],
): { taps: number[]; deviation: number; reference: Point[] } {
  checkParity(order, bands);
  if (bands.some(({ from, gains }, k) => from === bands[k - 1]?.to && gains[0] !== bands[k - 1].gains[1]))
    throw new InputError('An equiripple filter needs a gap between two bands of different gain.');
  const isOdd = order % 2 === 1;
  // Bands that touch are held slightly apart, and so is an odd order's zero at the Nyquist frequency.
  const gap = 1e-3 / order;
  const usable = bands.map((band, k) => ({
    ...band,
    to: Math.min(band.to, (bands[k + 1]?.from ?? (isOdd ? Math.PI : Infinity)) - gap),
  }));
  const exchange = new Exchange(usable, isOdd);
  const solution = exchange.solve(Math.floor(order / 2) + 2, TOLERANCE, near);
  if (!solution) throw noConvergence();
  const taps = withoutNoise(
    tapsFrom((radians) => solution.at(Math.sin(radians / 2) ** 2) * (isOdd ? Math.cos(radians / 2) : 1), order + 1),
  );
  const errors = exchange
    .peaksOf(solution)
    .map(
      ({ point: { band, radians } }) =>
        usable[band].weight * Math.abs(amplitudeOf(taps, radians) - wantedGain(usable[band], radians)),
    );
  const deviation = Math.max(0, ...errors);
  if (!(deviation <= Math.abs(solution.deviation) * (1 + ALLOWED_EXCESS) + 1e-13)) throw noConvergence();
  return { taps, deviation, reference: solution.reference };
}

import { checkParity, type WeightedBand } from './bands.ts';
import { withoutNoise } from './windowed.ts';

/**
 * Added to the diagonal, as a share of it for each unknown. Nothing holds a long filter within a wide transition band, so the equations
 * are singular to rounding. This picks the solution of least energy, and costs an error of about -130 dB.
 */
const REGULARISATION = 1e-15;

/** ∫ (offset + slope·ω) · cos(kω) dω over a band. */
function moment({ from, to }: WeightedBand, offset: number, slope: number, k: number): number {
  const integral = (w: number) =>
    k === 0
      ? offset * w + (slope * w * w) / 2
      : ((offset + slope * w) * Math.sin(k * w)) / k + (slope * Math.cos(k * w)) / (k * k);
  return integral(to) - integral(from);
}

/** Solves a symmetric positive definite system by Cholesky's method, from the rows of its lower triangle. */
function solve(matrix: Float64Array[], right: number[], regularisation: number): number[] {
  const rows = matrix.map((row) => row.slice());
  const dot = (a: Float64Array, b: ArrayLike<number>, count: number) => {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += a[k] * b[k];
    return sum;
  };
  const solution = Float64Array.from(right);
  for (const [i, row] of rows.entries()) {
    const floor = regularisation * row[i];
    for (let k = 0; k < i; k++) row[k] = (row[k] - dot(row, rows[k], k)) / rows[k][k];
    const pivot = row[i] + floor - dot(row, row, i);
    if (!(pivot > floor / 2)) return solve(matrix, right, 10 * regularisation);
    row[i] = Math.sqrt(pivot);
    solution[i] = (solution[i] - dot(row, solution, i)) / row[i];
  }
  for (let i = rows.length - 1; i >= 0; i--) {
    solution[i] /= rows[i][i];
    for (let k = 0; k < i; k++) solution[k] -= rows[i][k] * solution[i];
  }
  return [...solution];
}

/** The symmetric taps with the least weighted squared error over the bands. */
export function leastSquaresTaps(order: number, bands: WeightedBand[]): number[] {
  checkParity(order, bands);
  const isOdd = order % 2;
  const count = Math.floor(order / 2) + 1;
  const overBands = (of: (band: WeightedBand) => number) =>
    bands.reduce((sum, band) => sum + band.weight * of(band), 0);
  const cosines = Array.from({ length: 2 * count }, (_, k) => overBands((band) => moment(band, 1, 0, k)));
  const rows = Array.from({ length: count }, (_, i) =>
    Float64Array.from({ length: i + 1 }, (_, k) => (cosines[i - k] + cosines[i + k + isOdd]) / 2),
  );
  const right = rows.map((_, i) =>
    overBands((band) => {
      const slope = (band.gains[1] - band.gains[0]) / (band.to - band.from);
      return moment(band, band.gains[0] - slope * band.from, slope, i + isOdd / 2);
    }),
  );
  const half = solve(rows, right, REGULARISATION * count).map((weight, i) => (i === 0 && !isOdd ? weight : weight / 2));
  return withoutNoise([...half.slice(1 - isOdd).reverse(), ...half]);
}

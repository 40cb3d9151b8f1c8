import { rootsToTrace } from '../system/root-set.ts';
import type { System } from '../system/system.ts';
import { compile } from './compile.ts';
import { curvesOf, frequencyGrid } from './curves.ts';

const GRID_POINTS = 2000;
const ZOOM_POINTS = 20;
const ZOOMS = 3;

const evenly = (from: number, to: number, steps: number): Float64Array =>
  Float64Array.from({ length: steps + 1 }, (_, k) => from + ((to - from) * k) / steps);

/**
 * The frequency of a range at which the gain lies furthest outside the bounds, or else nearest to one. The grid is
 * closer around each root, so that it misses no narrow peak or notch, and is then refined around its worst point.
 */
export function worstGain(
  system: System,
  [fromHz, toHz]: [number, number],
  [lowDb, highDb]: [number, number],
  sampleRate: number,
): { hz: number; db: number } {
  const plan = compile(system);
  const excess = (db: number) =>
    Math.max(lowDb > -Infinity ? lowDb - db : -Infinity, highDb < Infinity ? db - highDb : -Infinity);
  const traced = frequencyGrid([plan], rootsToTrace(system), sampleRate).filter((hz) => hz > fromHz && hz < toHz);
  let hz: Float64Array = Float64Array.of(...traced, ...evenly(fromHz, toHz, GRID_POINTS)).sort();
  let worst = { hz: fromHz, db: Number.NaN };
  for (let zoom = 0; zoom <= ZOOMS; zoom++) {
    // On a pole, the division gives NaN.
    const db = curvesOf(plan, hz, sampleRate).db.map((value) => (Number.isNaN(value) ? Infinity : value));
    const index = db.reduce((most, value, k) => (excess(value) > excess(db[most]) ? k : most), 0);
    if (zoom === 0 || excess(db[index]) > excess(worst.db)) worst = { hz: hz[index], db: db[index] };
    hz = evenly(hz[Math.max(0, index - 1)], hz[Math.min(hz.length - 1, index + 1)], ZOOM_POINTS);
  }
  return worst;
}

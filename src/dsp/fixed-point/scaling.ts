import { compile } from '../filter/compile.ts';
import { curvesOf, frequencyGrid } from '../filter/curves.ts';
import { rootsToTrace } from '../system/root-set.ts';
import type { System } from '../system/system.ts';
import { type Factored, type Ratio, systemOfRatios } from './sections.ts';

/** Any rate serves to lay out a grid of frequencies. */
const RATE = 48000;

const gridFor = (system: System): Float64Array => frequencyGrid([compile(system)], rootsToTrace(system), RATE);

/**
 * The gain of each section, by L∞ scaling: up to each one the cascade peaks at one, so that a full-scale sine does not
 * overflow on the way. The last section takes what is left.
 */
export function sectionGains({ gain, ratios }: Factored): number[] {
  const hz = gridFor(systemOfRatios(ratios));
  const totalDb = new Float64Array(hz.length);
  let spentDb = 0;
  const gains = ratios.slice(0, -1).map((ratio) => {
    for (const [k, db] of curvesOf(compile(systemOfRatios([ratio])), hz, RATE).db.entries()) totalDb[k] += db;
    const ownDb = -Math.max(...totalDb.filter(Number.isFinite)) - spentDb;
    spentDb += ownDb;
    return 10 ** (ownDb / 20);
  });
  return [...gains, gain * 10 ** (-spentDb / 20)];
}

/** The sections with their gains in their numerators. */
export function scaledSections(cascade: Factored): Ratio[] {
  const gains = sectionGains(cascade);
  return cascade.ratios.map(({ b, a }, k) => ({ b: b.map((c) => c * gains[k] + 0), a }));
}

/** The largest difference in gain between two systems, as a share of the first one's peak. */
export function largestDeviation(wanted: System, got: System): number {
  const hz = gridFor(wanted);
  const [first, second] = [wanted, got].map((system) =>
    curvesOf(compile(system), hz, RATE).db.map((db) => 10 ** (db / 20)),
  );
  const peak = Math.max(...first.filter(Number.isFinite));
  return Math.max(
    0,
    ...first
      .map((gain, k) => (Number.isFinite(gain) ? Math.abs(gain - second[k]) / peak : 0))
      .filter((share) => !Number.isNaN(share)),
  );
}

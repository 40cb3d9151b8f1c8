import { compile } from '../filter/compile.ts';
import { curvesOf, frequencyGrid } from '../filter/curves.ts';
import type { Band } from '../system/band.ts';
import { rootsToTrace } from '../system/root-set.ts';
import type { Item } from './items.ts';
import { channelsOf } from './parametric.ts';

/** The gain that keeps the loudest frequency of either ear at or below 0 dB, rounded down to 0.1 dB. */
export function automaticPreampDb(items: Item[], sampleRate: number): number {
  const systems = channelsOf(items, sampleRate);
  const plans = systems.map(compile);
  const hz = frequencyGrid(plans, systems.flatMap(rootsToTrace), sampleRate);
  const peakDb = Math.max(
    0,
    ...plans.map((plan) =>
      curvesOf(plan, hz, sampleRate).db.reduce((most, db) => (db > most && db < Infinity ? db : most), 0),
    ),
  );
  return 0 - Math.ceil(10 * peakDb - 1e-3) / 10;
}

/** The bands as the items of an equalizer, after the preamp that keeps them from clipping. */
export function withPreamp(bands: readonly (Band & Partial<Pick<Item, 'side'>>)[], sampleRate: number): Item[] {
  const items = bands.map((band): Item => ({ side: 'both', ...band, kind: 'band', on: true }));
  return [{ kind: 'gain', gainDb: automaticPreampDb(items, sampleRate), on: true, side: 'both' }, ...items];
}

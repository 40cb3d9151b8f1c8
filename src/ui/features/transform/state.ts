import type { Region } from '../../../dsp/transform/transform.ts';
import { storeOf } from '../../runtime/workspace/store.ts';
import { TRANSFORM } from './index.ts';
import { PLAIN_TRANSFORM, type TransformState } from './schema.ts';

export const store = storeOf(TRANSFORM);
export const { change } = store;

export const setText = (text: string, kind?: string): void => change({ text }, kind);
export const setLetter = (name: string, value: number): void =>
  change({ letters: { ...store.current.peek().letters, [name]: value } }, `letter ${name}`);
export const load = (text: string, settings?: Partial<TransformState>): void =>
  change({ ...PLAIN_TRANSFORM, text, prewarp: undefined, letters: undefined, ...settings });

/**
 * Stores a point inside the region. For the outermost and innermost regions it is ±∞ in effect, so that they stay
 * chosen when poles move.
 */
export function chooseRegion([low, high]: Region, isFirst: boolean): void {
  change({ through: high === Infinity ? null : isFirst ? -Number.MAX_VALUE : (low + high) / 2 });
}

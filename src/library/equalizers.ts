import * as targets from '../dsp/equalize/fit-to-target.ts';
import * as inverse from '../dsp/equalize/inverse.ts';
import type { Curve } from '../dsp/fit/curve.ts';
import { checkedOptions } from './arguments.ts';
import { runnable, type System } from './system.ts';

export interface EqualizerDesign extends Omit<inverse.EqualizerDesign, 'equalizer'> {
  /** Causal and stable. Absent if that is impossible. */
  equalizer?: System;
}

export const FIT_LIMIT_KINDS = {
  bands: 'number',
  fromHz: 'number',
  toHz: 'number',
  maxBoostDb: 'number',
  maxCutDb: 'number',
} as const;

/**
 * The causal and stable system that best undoes a channel, and which case holds.
 *
 * @example
 * const { equalizer } = designEqualizer(parseSystem('z/(z - 0.9)'));
 * console.log(...impulseResponse(equalizer, 2)); // 1 -0.9
 */
export function designEqualizer(channel: System): EqualizerDesign {
  return inverse.designEqualizer(runnable(channel, 'channel'));
}

/**
 * Peaks and shelves that bring a measured curve to a target, without a preamp.
 *
 * @example
 * const measured = { hz: [20, 500, 1000, 2000, 20000], db: [0, 0, 6, 0, 0] };
 * const flat = { hz: [20, 20000], db: [0, 0] };
 * console.log(writePreset({ channels: [fitEqualizer(measured, flat, { bands: 3 })] }, 'apo'));
 */
export function fitEqualizer(measured: Curve, target: Curve, options?: Partial<targets.TargetFitOptions>): System {
  const own = { minQ: 'number', maxQ: 'number', shelves: 'boolean', graphic: 'number', sampleRate: 'number' } as const;
  return targets.fitEqualizer(measured, target, checkedOptions(options, { ...FIT_LIMIT_KINDS, ...own }));
}

import type { Program } from './program.ts';

export const SILENCE: Program = { plan: { gain: 0, stages: [], advance: 0 }, levels: new Map() };
export const WIRE: Program = { plan: { gain: 1, stages: [], advance: 0 }, levels: new Map() };

/** Level matching rides in the program, so that a new filter and its gain fade in as one. */
export const withGain = ({ plan, levels }: Program, gain: number): Program => ({
  plan: { ...plan, gain: plan.gain * gain },
  levels,
});

/** A high pass at about 5 Hz. */
export function withoutDc({ plan, levels }: Program, sampleRate: number): Program {
  const sections = [{ gain: 1, b1: -1, b2: 0, a1: 30 / sampleRate - 1, a2: 0 }];
  return { plan: { ...plan, stages: [...plan.stages, { kind: 'biquads', sections }] }, levels };
}

export const inSeries = (first: Program, second: Program): Program => ({
  plan: { gain: first.plan.gain * second.plan.gain, stages: [...first.plan.stages, ...second.plan.stages], advance: 0 },
  levels: new Map([...first.levels, ...second.levels]),
});

import type { Program } from '../../dsp/filter/program.ts';

export const SILENCE: Program = { plan: { gain: 0, stages: [], advance: 0 }, levels: new Map() };

/** Level matching rides in the program, so that a new filter and its gain fade in as one. */
export const withGain = ({ plan, levels }: Program, gain: number): Program => ({
  plan: { ...plan, gain: plan.gain * gain },
  levels,
});

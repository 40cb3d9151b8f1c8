export { type AdaptiveEqualizer, createAdaptiveEqualizer } from './dsp/adaptive/create-adaptive-equalizer.ts';
export { createEchoCanceller } from './dsp/echo/create-echo-canceller.ts';
export { readCurve } from './dsp/formats/curve.ts';
export { readWav } from './dsp/formats/read-wav.ts';
export { InputError } from './dsp/input-error.ts';
export { decayTimes } from './dsp/room/decay.ts';
export { measureRoom } from './dsp/room/measure.ts';
export { findModes } from './dsp/room/modes.ts';
export { findResonances, type Resonance } from './dsp/room/resonances.ts';
export { trainingSequence } from './dsp/room/sequences.ts';
export type { Root } from './dsp/system/roots.ts';
export { type Signal, solve } from './dsp/transform/signal.ts';
export { type SolvedProblem, solveProblem } from './dsp/transform/solve-problem.ts';
export {
  type AdaptiveFilter,
  coefficients,
  createAdaptiveFilter,
  createFilter,
  createFilterNode,
  designCorrection,
  designEqualizer,
  discretize,
  type EqualizerDesign,
  type Filter,
  type FilterNode,
  fitEqualizer,
  frequencyResponse,
  impulseResponse,
  inverseTransform,
  type Preset,
  parseSystem,
  poles,
  readPreset,
  type System,
  stability,
  stableGains,
  transform,
  writePreset,
  zeros,
} from './library.ts';
export { createEchoCancellerNode, type EchoCancellerNode } from './worklets/echo-node.ts';

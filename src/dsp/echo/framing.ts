import { INTERPOLATOR_HALF_TAPS } from './reference.ts';
import { FRAMING } from './tuning.ts';

/** The sizes that the stages share. */
export interface Framing {
  sampleRate: number;
  blockSize: number;
  blockSeconds: number;
  /** It keeps the echo path causal even if that has no delay of its own. */
  micDelaySamples: number;
  overlapSamples: number;
}

export function framingAt(sampleRate: number): Framing {
  const blockSize = 2 ** Math.floor(Math.log2(FRAMING.maxBlockSeconds * sampleRate));
  const spareSamples = Math.ceil(FRAMING.maxLatencySeconds * sampleRate) - 1 - blockSize;
  const micDelaySamples = Math.max(1.5 * INTERPOLATOR_HALF_TAPS, Math.round(FRAMING.micDelayShare * spareSamples));
  // A longer overlap would reach where the suppressor's analysis window is too small to divide by.
  const overlapSamples = Math.min(spareSamples - micDelaySamples, Math.floor(0.7 * blockSize));
  return { sampleRate, blockSize, blockSeconds: blockSize / sampleRate, micDelaySamples, overlapSamples };
}

export const latencyOf = ({ blockSize, micDelaySamples, overlapSamples }: Framing): number =>
  blockSize + micDelaySamples + overlapSamples;

/** The share of a one-pole average that survives one block. */
export const forgettingOver = (seconds: number, { blockSeconds }: Framing): number => Math.exp(-blockSeconds / seconds);

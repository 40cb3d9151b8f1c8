import { InputError } from '../input-error.ts';
import { kernelModule } from '../kernels/module.ts';
import { BEST_STRUCTURE, DecisionDirected } from './decision-directed.ts';
import { Slicer } from './slicer.ts';

export interface AdaptiveEqualizer {
  /** The symbols by which each decision is late. */
  readonly delay: number;
  /** One decision for each sample. With `sent`, the symbols that went out at those same samples, it trains. */
  process(received: Float32Array, sent?: Float32Array): Float32Array;
}

const MAX_LEVELS = 64;
/** A sample this far above the levels counts as silence, as NaN does: RLS would take minutes to forget it. */
const MAX_GAIN = 1e6;

/** Decision feedback, learned by RLS. */
export function createAdaptiveEqualizer({ levels }: { levels: ArrayLike<number> }): AdaptiveEqualizer {
  const list = Array.from(levels ?? []);
  if (list.length < 2 || list.length > MAX_LEVELS || new Set(list).size < list.length || !list.every(Number.isFinite)) {
    throw new InputError(`The levels must be 2 to ${MAX_LEVELS} different numbers, such as [-1, 1].`);
  }
  const slicer = new Slicer(list);
  const equalizer = new DecisionDirected(kernelModule(), slicer, BEST_STRUCTURE);
  const { delay } = equalizer;
  const known = new Float64Array(delay + 1).fill(Number.NaN);
  const largest = MAX_GAIN * (Math.abs(slicer.mean) + slicer.spread);
  let count = 0;
  return {
    delay,
    process(received, sent) {
      if (sent && sent.length !== received.length)
        throw new InputError(`sent has ${sent.length} symbols, but received has ${received.length} samples.`);
      const decisions = new Float32Array(received.length);
      for (let n = 0; n < received.length; n++, count++) {
        known[count % known.length] = sent && Number.isFinite(sent[n]) ? sent[n] : Number.NaN;
        // Before the first symbol has come through, there is nothing to learn from.
        equalizer.frozen = count < delay;
        const due = count < delay ? slicer.mean : known[(count + 1) % known.length];
        decisions[n] = slicer.levels[equalizer.decide(Math.abs(received[n]) < largest ? received[n] : 0, due)];
      }
      return decisions;
    },
  };
}

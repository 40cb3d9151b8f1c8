import { dot } from '../signal/levels.ts';

/** An FIR filter that learns its weights. Call `predict` and then `adapt` for each sample; neither allocates. */
export interface AdaptiveFilter {
  readonly weights: Float64Array;
  /** The input vector that the weights multiply, newest sample first. */
  readonly regressor: Float64Array;
  /** The step size μ, or for RLS one minus the forgetting factor. A larger one adapts faster. */
  step: number;

  /**
   * Shifts `input` in and returns the filter's output. With `delayLineTaps`, only that many entries of the regressor
   * shift, and the caller fills the rest, as a decision-feedback equalizer does with its decisions.
   */
  predict(input: number, delayLineTaps?: number): number;

  /** Moves the weights against the error of the last prediction: the desired signal minus the output. */
  adapt(error: number): void;

  /** Forgets what was learned. The regressor keeps its samples. */
  reset(): void;
}

/** Up to here a loop is faster than the call of `copyWithin`. */
const MAX_LOOPED_TAPS = 32;

/** Shifts `value` into the delay line that occupies `regressor` from `start` to before `end`. */
export function shiftIn(regressor: Float64Array, value: number, start: number, end: number): void {
  if (start === end) return;
  if (end - start > MAX_LOOPED_TAPS) regressor.copyWithin(start + 1, start, end - 1);
  else for (let k = end - 1; k > start; k--) regressor[k] = regressor[k - 1];
  regressor[start] = value;
}

/** The tapped delay line that the algorithms share. Each adds its own `adapt`. */
export abstract class TransversalFilter implements AdaptiveFilter {
  readonly weights: Float64Array;
  readonly regressor: Float64Array;

  constructor(
    taps: number,
    public step: number,
  ) {
    this.weights = new Float64Array(taps);
    this.regressor = new Float64Array(taps);
  }

  predict(input: number, delayLineTaps: number = this.regressor.length): number {
    shiftIn(this.regressor, input, 0, delayLineTaps);
    return dot(this.regressor, this.weights);
  }

  abstract adapt(error: number): void;

  reset(): void {
    this.weights.fill(0);
  }
}

import { AdaptiveFilter } from './adaptive-filter.ts';

/**
 * Recursive least squares, which forgets the share `step` of the past at each sample. The inverse of the inputs'
 * correlation is kept as U·D·Uᵀ (Bierman, 1977), so rounding can never make it indefinite.
 */
export class Rls extends AdaptiveFilter {
  /** The part of U above its diagonal of ones, column by column. */
  private readonly upper: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly gain: Float64Array;

  /** D starts at `doubt` and never passes it: forgetting would raise it without end wherever the input is silent. */
  constructor(
    taps: number,
    step: number,
    private readonly doubt: number,
  ) {
    super(taps, step);
    this.upper = new Float64Array((taps * (taps - 1)) / 2);
    this.diagonal = new Float64Array(taps).fill(doubt);
    this.gain = new Float64Array(taps);
  }

  adapt(error: number): void {
    const { weights, inputs, upper, diagonal, gain } = this;
    const kept = 1 - this.step;
    let variance = kept;
    for (let j = 0, column = 0; j < inputs.length; column += j++) {
      let novel = inputs[j];
      for (let i = 0; i < j; i++) novel += upper[column + i] * inputs[i];
      const weighted = diagonal[j] * novel;
      const pull = novel / variance;
      const grown = variance + novel * weighted;
      diagonal[j] = Math.min(this.doubt, (diagonal[j] * variance) / (grown * kept));
      variance = grown;
      gain[j] = weighted;
      for (let i = 0; i < j; i++) {
        const old = upper[column + i];
        upper[column + i] = old - pull * gain[i];
        gain[i] += old * weighted;
      }
    }
    const move = error / variance;
    for (let k = 0; k < weights.length; k++) weights[k] += move * gain[k];
  }

  override reset(): void {
    super.reset();
    this.upper.fill(0);
    this.diagonal.fill(this.doubt);
  }
}

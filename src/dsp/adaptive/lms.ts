import { AdaptiveFilter } from './adaptive-filter.ts';

/** -50 dBFS: inputs below this power teach less, or any sound beside a silent input would throw the weights off. */
const QUIET_POWER = 1e-5;

/** Least mean squares (Widrow and Hoff, 1960). Diverges for steps above about 2/(taps · input power). */
export class Lms extends AdaptiveFilter {
  adapt(error: number): void {
    const { weights, inputs } = this;
    const move = this.step * error;
    for (let k = 0; k < weights.length; k++) weights[k] += move * inputs[k];
  }
}

/** Normalised LMS (Haykin, Adaptive Filter Theory). Converges for 0 < step < 2, at any level. */
export class Nlms extends Lms {
  override adapt(error: number): void {
    super.adapt(error / (this.predict(this.inputs) + QUIET_POWER * this.inputs.length));
  }
}

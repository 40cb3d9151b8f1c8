import type { AdaptiveFilter } from './adaptive-filter.ts';
import { Lms, Nlms } from './lms.ts';
import { Rls } from './rls.ts';
import type { Slicer } from './slicer.ts';

export interface Structure {
  /** `pole` is 1 - a·z⁻¹, which inverts z/(z - a). `dfe` feeds its decisions back. */
  kind: 'pole' | 'lms' | 'nlms' | 'dfe';
  forwardTaps: number;
  backTaps: number;
  /** μ for LMS and NLMS. The other two learn by RLS, and forget this share of the past at each symbol. */
  step: number;
}

export const BEST_STRUCTURE: Structure = { kind: 'dfe', forwardTaps: 16, backTaps: 8, step: 0.002 };

/** Enough for a signal 60 dB below the levels. */
const RLS_DOUBT = 1e7;
const BIAS_SMOOTHING = 0.002;
/** The share of the forward taps that look ahead. The rest shorten a long tail, which feedback then cancels. */
const AHEAD = { dfe: 0.82, lms: 0.5, nlms: 0.5, pole: 0 };

/** An equalizer that learns from known symbols while it has them, and from its own decisions after that. */
export class DecisionDirected {
  /** The symbols by which a decision is late. */
  readonly delay: number;
  /** Its inputs are the received samples, then the past decisions, then a constant for levels that are not centred. */
  readonly filter: AdaptiveFilter;
  readonly forwardTaps: number;
  readonly backTaps: number;
  frozen = false;
  /** What the latest decision was made on. */
  output = 0;
  /** The mean square error, as a share of the levels' variance. */
  private misfit = 0;
  private readonly isPole: boolean;

  constructor(
    module: WebAssembly.Module,
    readonly slicer: Slicer,
    { kind, forwardTaps, backTaps, step }: Structure,
  ) {
    this.isPole = kind === 'pole';
    this.forwardTaps = this.isPole ? 1 : forwardTaps;
    this.backTaps = kind === 'dfe' ? backTaps : 0;
    this.delay = Math.round(AHEAD[kind] * (this.forwardTaps - 1));
    const taps = this.forwardTaps + this.backTaps + (this.isPole || slicer.mean === 0 ? 0 : 1);
    this.filter =
      kind === 'lms'
        ? new Lms(taps, step)
        : kind === 'nlms'
          ? new Nlms(taps, step)
          : new Rls(module, taps, step, RLS_DOUBT);
    this.filter.inputs.fill(1, this.forwardTaps + this.backTaps);
  }

  /** The index of the level that was sent `delay` symbols ago. `known` is that level, or NaN. Does not allocate. */
  decide(received: number, known: number): number {
    const { filter, slicer, forwardTaps } = this;
    const { mean, spread } = slicer;
    if (!this.isPole) filter.shiftIn((received - mean) / spread, 0, forwardTaps);
    const estimate = filter.predict() + (this.isPole ? (received - mean) / spread : 0);
    // Least squares shrinks its estimate by the misfit, which would move the outer levels towards the thresholds.
    this.output = mean + (spread * estimate) / (this.isPole ? 1 : 1 - this.misfit);
    const index = slicer.decide(this.output);
    const taken = ((Number.isNaN(known) ? slicer.levels[index] : known) - mean) / spread;
    const error = taken - estimate;
    if (!this.frozen) this.learn(error);
    if (this.isPole) filter.shiftIn(received / spread);
    else filter.shiftIn(taken, forwardTaps, forwardTaps + this.backTaps);
    return index;
  }

  /** Takes on what another of the same structure has learned. */
  copy(other: DecisionDirected): void {
    this.filter.weights.set(other.filter.weights);
    this.misfit = other.misfit;
  }

  reset(): void {
    this.filter.reset();
    this.misfit = 0;
  }

  /** As H₂ = forward(z⁻¹) / (1 + back(z⁻¹)·z⁻¹), were every decision right. Allocates. */
  taps(): { forward: number[]; back: number[] } {
    const weights = Array.from(this.filter.weights);
    if (this.isPole) return { forward: [1, weights[0]], back: [] };
    return {
      forward: weights.slice(0, this.forwardTaps),
      back: weights.slice(this.forwardTaps, this.forwardTaps + this.backTaps).map((tap) => -tap),
    };
  }

  private learn(error: number): void {
    // A step that is too large diverges, and nothing is to be saved from that.
    if (!(Math.abs(error) < 1e6)) return void this.reset();
    this.misfit += BIAS_SMOOTHING * (Math.min(0.5, error * error) - this.misfit);
    this.filter.adapt(error);
  }
}

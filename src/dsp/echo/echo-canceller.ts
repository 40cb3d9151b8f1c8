import type { Canceller, PathResponse } from '../adaptive/canceller.ts';
import { checkSampleRate, InputError } from '../input-error.ts';
import { KernelMemory } from '../kernels/kernel-memory.ts';
import type { Ports, Processor } from '../processor.ts';
import { RingBuffer } from '../signal/ring-buffer.ts';
import { DelayEstimator } from './delay-estimator.ts';
import { EchoFilter } from './echo-filter.ts';
import { type FirstOrderFilter, preEmphasis } from './emphasis.ts';
import { FarActivity } from './far-activity.ts';
import type { Framing } from './framing.ts';
import { framingAt, latencyOf } from './framing.ts';
import { Subtractor } from './subtractor.ts';
import type { EchoState } from './supervisor.ts';
import { Supervisor } from './supervisor.ts';
import { Suppressor } from './suppressor.ts';
import { DELAY } from './tuning.ts';

export interface EchoOptions {
  sampleRate: number;
  /** How long an echo rings after its bulk delay. The default is 0.3 s. */
  tailSeconds?: number;
  /** Whether a residual echo suppressor follows the linear filter. The default is true. */
  suppress?: boolean;
}

/** What the canceller believes at the moment. */
export interface EchoStatus {
  state: EchoState;
  /** Up to the filter's first tap, which lies a few milliseconds before the direct sound. Absent without an echo. */
  delaySeconds?: number;
  /** By how much the microphone's clock runs fast. */
  driftPpm: number;
  nearEndProbability: number;
  /** The suppressor's gain in each of its bands, and their centres. */
  gains: Float32Array;
  bandsHz: number[];
}

export const MAX_TAIL_SECONDS = 1;
/** Far above full scale, yet small enough that no power overflows. */
const MAX_SAMPLE = 1e3;
/** A block's work is spread over this many turns, so that at 48 kHz each render quantum gets one. */
const TURNS_PER_BLOCK = 4;
/** Silence that the constructor runs through, since code takes several times as long on its first run. */
const WARM_UP_SECONDS = 0.1;
/** Once is enough for a thread, and a later canceller is built while its sound is running. */
let isWarm = false;

const inRangeOrZero = (sample: number): number => (Math.abs(sample) <= MAX_SAMPLE ? sample : 0);

export function checkEchoOptions({ sampleRate, tailSeconds = 0.3 }: EchoOptions): void {
  checkSampleRate(sampleRate);
  if (sampleRate < 8000 || sampleRate > 96000)
    throw new InputError(`The sample rate must be from 8000 to 96000 Hz, not ${sampleRate}.`);
  if (!(tailSeconds > 0 && tailSeconds <= MAX_TAIL_SECONDS))
    throw new InputError(`The tail must be above 0 and at most ${MAX_TAIL_SECONDS} s, not ${tailSeconds}.`);
}

/**
 * An acoustic echo canceller. Its inputs are the far end and the microphone, with one channel each. They pass
 *
 *     pre-emphasis → delay estimator → echo filter → subtractor → suppressor
 *
 * and a supervisor decides where the filter lies. Only the constructor, `status` and `learnedPath` allocate.
 */
export class EchoCanceller implements Canceller, Processor {
  /** Under 16 ms, with or without the suppressor. */
  readonly latency: number;
  /** The sample that `cancel` would have returned last without the suppressor. */
  linearOutput = 0;
  private readonly framing: Framing;
  private readonly farEmphasis: FirstOrderFilter;
  private readonly micEmphasis: FirstOrderFilter;
  private readonly farActivity: FarActivity;
  private readonly delayEstimator: DelayEstimator;
  private readonly filter: EchoFilter;
  private readonly supervisor: Supervisor;
  private readonly subtractor: Subtractor;
  private readonly suppressor: Suppressor;
  private readonly farHistory: RingBuffer;
  private readonly farBlock: Float32Array;
  private readonly micHistory: RingBuffer;
  private readonly linearHistory: RingBuffer;
  private readonly micBlock: Float32Array;
  private readonly suppressedBlock: Float32Array;
  private tailSeconds: number;
  private suppress: boolean;
  private frozen = false;
  private filledSamples = 0;
  private lastState: EchoState = 'searching';

  /** It sets memory aside for tails up to `maxTailSeconds`, so that `setTail` need not allocate. */
  constructor(module: WebAssembly.Module, options: EchoOptions, maxTailSeconds?: number) {
    checkEchoOptions(options);
    const { sampleRate, tailSeconds = 0.3, suppress = true } = options;
    const framing = framingAt(sampleRate);
    const memory = new KernelMemory(module);
    memory.warmUp(['clear', 'copy', 'scale', 'directFir', 'forwardFft', 'inverseFft']);
    memory.warmUp(['kalmanPredict', 'kalmanCorrect', 'averageCrossSpectrum']);
    this.framing = framing;
    this.latency = latencyOf(framing);
    this.tailSeconds = tailSeconds;
    this.suppress = suppress;
    this.farEmphasis = preEmphasis(sampleRate);
    this.micEmphasis = preEmphasis(sampleRate);
    this.farActivity = new FarActivity(framing);
    this.delayEstimator = new DelayEstimator(memory, sampleRate);
    this.filter = new EchoFilter(memory, framing, maxTailSeconds ?? tailSeconds);
    this.supervisor = new Supervisor(memory, framing, this.filter, this.delayEstimator);
    this.subtractor = new Subtractor(memory, framing);
    this.suppressor = new Suppressor(memory, framing);
    this.farHistory = new RingBuffer(this.filter.maxDelaySamples + framing.blockSize + 1);
    this.farBlock = new Float32Array(framing.blockSize);
    this.micHistory = new RingBuffer(framing.micDelaySamples + 1);
    this.linearHistory = new RingBuffer(framing.overlapSamples + 1);
    this.micBlock = new Float32Array(framing.blockSize);
    this.suppressedBlock = new Float32Array(framing.blockSize);
    memory.refreshView();
    this.filter.setTail(tailSeconds);
    for (let n = 0; !isWarm && n < WARM_UP_SECONDS * sampleRate; n++) this.cancel(0, 0);
    isWarm = true;
    this.reset();
  }

  process(inputs: Ports, outputs: Ports): void {
    this.processChannels(inputs[0][0], inputs[1][0], outputs[0][0]);
  }

  /** `out` may be `mic`. A missing input is silent. */
  processChannels(far: Float32Array | undefined, mic: Float32Array | undefined, out: Float32Array): void {
    for (let n = 0; n < out.length; n++) out[n] = this.cancel(far ? far[n] : 0, mic ? mic[n] : 0);
  }

  cancel(far: number, mic: number): number {
    const { framing, filledSamples } = this;
    const farSample = inRangeOrZero(far);
    const micSample = inRangeOrZero(mic);
    const emphasisedFar = this.farEmphasis.step(farSample);
    const emphasisedMic = this.micEmphasis.step(micSample);
    this.farActivity.push(farSample);
    this.delayEstimator.push(emphasisedFar, emphasisedMic);
    this.filter.push(emphasisedFar, emphasisedMic);
    this.farHistory.push(farSample);
    this.micHistory.push(micSample);
    this.micBlock[filledSamples] = this.micHistory.at(framing.micDelaySamples);
    this.linearHistory.push(this.subtractor.error[filledSamples]);
    this.linearOutput = this.linearHistory.at(framing.overlapSamples);
    const out = this.suppress ? this.suppressedBlock[filledSamples] : this.linearOutput;

    const turnSamples = framing.blockSize / TURNS_PER_BLOCK;
    this.filledSamples = (filledSamples + 1) & (framing.blockSize - 1);
    if (this.filledSamples === 0) this.processBlock();
    else if ((this.filledSamples & (turnSamples - 1)) === 0) this.takeSpareTurn(this.filledSamples / turnSamples);
    return out;
  }

  reset(): void {
    this.farEmphasis.reset();
    this.micEmphasis.reset();
    this.farActivity.reset();
    this.delayEstimator.reset();
    this.filter.reset();
    this.supervisor.reset();
    this.subtractor.reset();
    this.suppressor.reset();
    this.farHistory.clear();
    this.micHistory.clear();
    this.linearHistory.clear();
    this.suppressedBlock.fill(0);
    this.filledSamples = 0;
    this.lastState = 'searching';
  }

  /** `step` scales the process noise of both Kalman filters. The default is 1. */
  setAdaptation(step: number, frozen: boolean): void {
    this.filter.kalman.processNoiseScale = step;
    this.frozen = frozen;
  }

  setSuppression(suppress: boolean): void {
    this.suppress = suppress;
  }

  /** Keeps the delay and the taps that remain. `seconds` may be at most the constructor's `maxTailSeconds`. */
  setTail(seconds: number): void {
    if (seconds === this.tailSeconds) return;
    this.tailSeconds = seconds;
    this.filter.setTail(seconds);
    this.supervisor.resumeConverging();
  }

  /** Allocates. */
  learnedPath(): PathResponse {
    return this.filter.learnedPath(this.subtractor.fastWeight);
  }

  /** Allocates. */
  status(): EchoStatus {
    const { supervisor, filter, suppressor, framing } = this;
    return {
      state: supervisor.state,
      delaySeconds: supervisor.hasEcho
        ? (filter.delaySamples - framing.micDelaySamples) / framing.sampleRate
        : undefined,
      driftPpm: 1e6 * filter.clock.drift,
      nearEndProbability: suppressor.nearEndProbability,
      gains: Float32Array.from(suppressor.gains),
      bandsHz: suppressor.bank.centresHz,
    };
  }

  private processBlock(): void {
    const { filter, supervisor, subtractor, suppressor, farActivity, frozen } = this;
    const { hasEcho, state } = supervisor;
    farActivity.endBlock();
    if (hasEcho) filter.filterBlock(!frozen);
    else filter.skipBlock();
    subtractor.subtract(this.micBlock, hasEcho ? filter : undefined);
    if (!frozen) supervisor.observe(farActivity);
    if (hasEcho) filter.followClock(frozen ? 1 : supervisor.errorToMicRatio);

    if (state !== this.lastState && state === 'converging') suppressor.distrust();
    if (state !== this.lastState && this.lastState === 'path changed') subtractor.judgeAfresh();
    this.lastState = state;
    if (!this.suppress) return;
    const unknownEchoPower =
      state === 'searching' || state === 'path changed' || supervisor.isStarting ? farActivity.recentPeakPower : 0;
    const { farBlock } = this;
    const firstAge = Math.round(filter.delaySamples) + farBlock.length - 1;
    for (let n = 0; n < farBlock.length; n++) farBlock[n] = hasEcho ? this.farHistory.at(firstAge - n) : 0;
    suppressor.analyse(subtractor, farBlock, hasEcho ? filter : undefined, unknownEchoPower);
    suppressor.synthesise(this.suppressedBlock);
  }

  private takeSpareTurn(turn: number): void {
    const { supervisor, frozen } = this;
    const maxPrecursorSeconds = Math.min(DELAY.maxPrecursorSeconds, this.tailSeconds / 2);
    const isLast = turn === TURNS_PER_BLOCK - 1;
    if (turn === 1) supervisor.searchDelay(maxPrecursorSeconds);
    else if (isLast && !frozen && supervisor.followSearch(maxPrecursorSeconds)) return;
    else if (!supervisor.hasEcho || (!isLast && supervisor.searchJump(frozen))) return;
    else this.filter.takeSpareTurn(!frozen && supervisor.replays(isLast));
  }
}

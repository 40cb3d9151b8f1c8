import { Heap, type Lease } from '../kernels/heap.ts';
import { FRAME_BYTES, instantiate, type Kernels, MAX_FRAMES } from '../kernels/kernels.ts';
import { buildChain, nanosecondsPerFrame, type Runner } from './chain.ts';
import { HISTORY_FRAMES, InputHistory } from './input-history.ts';
import { type Plan, samePlan } from './plan.ts';
import type { Program } from './program.ts';

/** The crossfade, and also the time that a new program has to catch up in. */
const FADE_SECONDS = 0.02;
/** The share of a core that catching up may take. */
const CATCH_UP_LOAD = 0.07;

/** One program, laid out for each pair of channels. */
interface Voice {
  plan: Plan;
  chains: Runner[];
  memory: Lease;
  /** Frames of past input that it takes in for each new one while it catches up. */
  speed: number;
}

/**
 * Runs a program, and changes to another without a click. The new one first races through the recent input, so that
 * its resonances and echoes are already sounding, and only then is it faded in. That works between any two systems.
 */
export class RunningFilter {
  private readonly kernels: Kernels;
  private readonly heap: Heap;
  private readonly history: InputHistory;
  private readonly buffer: number;
  private readonly incomingBuffer: number;
  private readonly silence: number;
  private readonly fadeFrames: number;
  private current: Voice;
  private incoming: Voice | undefined;
  private waiting: Voice | undefined;
  /** Those that have finished. Their memory is given back outside `process`. */
  private readonly retired: (Voice | undefined)[] = [undefined, undefined];
  /** How far the incoming voice lags behind, how much it has taken in, and how far it is faded in. */
  private lagFrames = 0;
  private warmedFrames = 0;
  private fadedFrames = 0;
  private started = false;

  constructor(
    module: WebAssembly.Module,
    private readonly channels: number,
    program: Program,
    private readonly sampleRate: number,
  ) {
    this.fadeFrames = Math.min(Math.ceil(FADE_SECONDS * sampleRate), HISTORY_FRAMES / 4);
    this.kernels = instantiate(module);
    this.heap = new Heap(this.kernels);
    const memory = this.heap.lease();
    [this.buffer, this.incomingBuffer, this.silence] = [0, 1, 2].map(() => memory.state(MAX_FRAMES * FRAME_BYTES));
    this.history = new InputHistory(this.kernels, memory, channels);
    this.current = this.load(program);
  }

  /** Allocates. If a change is under way, this one follows it, and replaces any other that is waiting. */
  setProgram(program: Program): void {
    if (samePlan(program.plan, (this.waiting ?? this.incoming ?? this.current).plan)) return;
    for (const voice of this.retired) voice?.memory.release();
    this.retired.fill(undefined);
    const voice = this.load(program);
    this.waiting?.memory.release();
    this.waiting = voice;
    if (!this.started) this.reset();
  }

  /** Forgets all input, and completes any change of program. */
  reset(): void {
    const latest = this.waiting ?? this.incoming ?? this.current;
    for (const voice of [this.current, this.incoming]) if (voice !== latest) voice?.memory.release();
    [this.current, this.incoming, this.waiting] = [latest, undefined, undefined];
    latest.memory.clearState();
    this.history.clear();
    this.started = false;
  }

  /** Any block length, in place or not. A missing input channel is silent. Does not allocate. */
  process(input: readonly Float32Array[], output: readonly Float32Array[], length: number = output[0].length): void {
    const { history } = this;
    for (let done = 0; done < length; ) {
      const frames = history.record(input, done, length - done);
      this.started = true;
      if (!this.incoming && this.waiting) this.beginChange(this.waiting);
      if (this.incoming && this.lagFrames > 0) this.catchUp(this.incoming, frames);
      const fading = this.lagFrames === 0 ? this.incoming : undefined;

      for (let pair = 0; 2 * pair < this.channels; pair++) {
        history.read(this.buffer, pair, 0, frames);
        this.current.chains[pair].run(this.buffer, frames);
        if (fading) {
          history.read(this.incomingBuffer, pair, 0, frames);
          fading.chains[pair].run(this.incomingBuffer, frames);
          this.kernels.blend(this.incomingBuffer, this.buffer, frames, this.fadedFrames, this.fadeFrames);
        }
        if (!history.write(output, done, fading ? this.incomingBuffer : this.buffer, pair, frames)) {
          this.current.memory.clearState();
          this.incoming?.memory.clearState();
        }
      }

      history.advance(frames);
      done += frames;
      if (fading) this.advanceFade(fading, frames);
      else if (this.incoming) this.lagFrames += frames;
    }
  }

  private load({ plan, levels }: Program): Voice {
    const memory = this.heap.lease();
    const pairs = Math.ceil(this.channels / 2);
    const chains = Array.from({ length: pairs }, () => buildChain(plan, { kernels: this.kernels, memory, levels }));
    const affordable = Math.floor((1e9 * CATCH_UP_LOAD) / (this.sampleRate * pairs * nanosecondsPerFrame(plan)));
    this.history.refreshViews();
    return {
      plan,
      chains,
      memory,
      speed: Math.max(2, Math.min(affordable, Math.floor((HISTORY_FRAMES - MAX_FRAMES) / this.fadeFrames))),
    };
  }

  private beginChange(voice: Voice): void {
    this.incoming = voice;
    this.waiting = undefined;
    this.lagFrames = (voice.speed - 1) * this.fadeFrames;
    this.warmedFrames = 0;
    this.fadedFrames = 0;
  }

  private catchUp(voice: Voice, newFrames: number): void {
    for (let budget = voice.speed * newFrames; budget > 0 && this.lagFrames > 0; ) {
      const frames = this.history.contiguous(this.lagFrames, Math.min(budget, this.lagFrames));
      for (let pair = 0; pair < voice.chains.length; pair++) {
        this.history.read(this.buffer, pair, this.lagFrames, frames);
        // An abrupt start would come out of a long delay line later, as a click.
        if (this.warmedFrames < this.fadeFrames)
          this.kernels.blend(this.buffer, this.silence, frames, this.warmedFrames, this.fadeFrames);
        voice.chains[pair].run(this.buffer, frames);
      }
      this.warmedFrames += frames;
      this.lagFrames -= frames;
      budget -= frames;
    }
  }

  private advanceFade(voice: Voice, frames: number): void {
    this.fadedFrames += frames;
    if (this.fadedFrames < this.fadeFrames) return;
    this.retired[this.retired[0] ? 1 : 0] = this.current;
    this.current = voice;
    this.incoming = undefined;
  }
}

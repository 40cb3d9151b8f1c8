import { expose } from 'comlink';
import type { RecorderControl, RecorderOptions } from './recorder-node.ts';
import { scope } from './scope.ts';

class RecorderProcessor extends scope.AudioWorkletProcessor {
  private readonly tracks: Float32Array<ArrayBuffer>[];
  private readonly played: Float32Array;
  private recorded = 0;
  private onFull = () => {};

  constructor({ numberOfInputs, processorOptions }: { numberOfInputs: number; processorOptions: RecorderOptions }) {
    super();
    const { frames, played = new Float32Array(0) } = processorOptions;
    this.tracks = Array.from({ length: numberOfInputs }, () => new Float32Array(frames));
    this.played = played;
    const full = new Promise<void>((resolve) => {
      this.onFull = resolve;
    });
    const control: RecorderControl = {
      finished: () => full.then(() => this.tracks),
      stop: () => {
        this.recorded = frames;
        this.onFull();
      },
    };
    expose(control, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { tracks, recorded, played } = this;
    const output: Float32Array | undefined = outputs[0][0];
    const frames = Math.min(output?.length ?? 0, tracks[0].length - recorded);
    for (let n = 0; n < frames; n++) output[n] = recorded + n < played.length ? played[recorded + n] : 0;
    for (let track = 0; track < tracks.length; track++) {
      const samples: Float32Array | undefined = inputs[track][0];
      for (let n = 0; samples && n < frames; n++) tracks[track][recorded + n] = samples[n];
    }
    this.recorded += frames;
    if (this.recorded === tracks[0].length) this.onFull();
    return this.recorded < tracks[0].length;
  }
}

scope.registerProcessor('hearz-recorder', RecorderProcessor);

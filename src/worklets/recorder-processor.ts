import { expose } from 'comlink';
import type { RecorderControl } from './recorder-node.ts';
import { scope } from './scope.ts';

class RecorderProcessor extends scope.AudioWorkletProcessor {
  private readonly tracks: Float32Array<ArrayBuffer>[];
  private recorded = 0;
  private onFull = () => {};

  constructor({ numberOfInputs, processorOptions }: { numberOfInputs: number; processorOptions: { frames: number } }) {
    super();
    this.tracks = Array.from({ length: numberOfInputs }, () => new Float32Array(processorOptions.frames));
    const full = new Promise<void>((resolve) => {
      this.onFull = resolve;
    });
    expose({ finished: () => full.then(() => this.tracks) } satisfies RecorderControl, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { tracks, recorded } = this;
    const frames = Math.min(outputs[0][0]?.length ?? 0, tracks[0].length - recorded);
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

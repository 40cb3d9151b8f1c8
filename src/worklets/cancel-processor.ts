import { expose } from 'comlink';
import { Scene } from '../dsp/cancel/scene.ts';
import type { CancelControl } from './cancel-node.ts';
import { scope } from './scope.ts';

class CancelProcessor extends scope.AudioWorkletProcessor {
  private readonly scene: Scene;
  private readonly signals = [0, 1, 2, 3].map(() => new Float32Array(0));
  private isDisposed = false;

  constructor({ processorOptions: { module } }: { processorOptions: { module: WebAssembly.Module } }) {
    super();
    const scene = new Scene(module, scope.sampleRate);
    const control: CancelControl = {
      setWiring: (wiring) => scene.setWiring(wiring),
      setLearning: (learning) => scene.station.setLearning(learning),
      reset: () => scene.station.reset(),
      look: () => ({ reading: scene.station.takeReading(), learned: scene.station.learned() }),
      dispose: () => {
        this.isDisposed = true;
      },
    };
    this.scene = scene;
    expose(control, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array<ArrayBuffer>[][]): boolean {
    const { signals } = this;
    for (let k = 0; k < signals.length; k++) signals[k] = outputs[k][0] ?? signals[k];
    this.scene.process(inputs[0][0], inputs[1][0], signals);
    return !this.isDisposed;
  }
}

scope.registerProcessor('hearz-cancel', CancelProcessor);

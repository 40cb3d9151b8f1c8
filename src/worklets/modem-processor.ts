import { expose } from 'comlink';
import { Link } from '../dsp/modem/link.ts';
import type { ModemControl } from './modem-node.ts';
import { scope } from './scope.ts';

class ModemProcessor extends scope.AudioWorkletProcessor {
  private link: Link | undefined;
  private levels = '';
  private isDisposed = false;

  constructor({ processorOptions: { module } }: { processorOptions: { module: WebAssembly.Module } }) {
    super();
    const control: ModemControl = {
      set: (settings) => {
        if (String(settings.levels) === this.levels) this.link?.set(settings);
        else this.link = new Link(module, settings);
        this.levels = String(settings.levels);
      },
      train: () => this.link?.train(),
      restart: () => {
        this.levels = '';
      },
      look: () => this.link?.takeReading(),
      dispose: () => {
        this.isDisposed = true;
      },
    };
    expose(control, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { link } = this;
    const input: Float32Array | undefined = inputs[0][0];
    for (let n = 0; link && n < (outputs[0][0]?.length ?? 0); n++) {
      link.step(input && Number.isFinite(input[n]) ? input[n] : 0);
      for (let k = 0; k < outputs.length; k++) outputs[k][0][n] = link.signals[k];
    }
    return !this.isDisposed;
  }
}

scope.registerProcessor('hearz-modem', ModemProcessor);

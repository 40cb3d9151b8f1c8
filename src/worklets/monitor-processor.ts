import { expose } from 'comlink';
import { Monitor } from '../dsp/monitor/monitor.ts';
import type { MonitorControl } from './monitor-node.ts';
import { scope } from './scope.ts';

class MonitorProcessor extends scope.AudioWorkletProcessor {
  private readonly monitor: Monitor;

  constructor({ numberOfInputs }: { numberOfInputs: number }) {
    super();
    this.monitor = new Monitor(numberOfInputs, scope.sampleRate);
    expose(this.monitor satisfies MonitorControl, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (outputs[0].length === 2) this.monitor.process(inputs, outputs[0][0], outputs[0][1]);
    return true;
  }
}

scope.registerProcessor('hearz-monitor', MonitorProcessor);

import { expose } from 'comlink';
import type { Program } from '../dsp/filter/program.ts';
import { RunningFilter } from '../dsp/filter/running-filter.ts';
import type { FilterControl, FilterOptions } from './filter-node.ts';
import { scope } from './scope.ts';

class FilterProcessor extends scope.AudioWorkletProcessor {
  private filter: RunningFilter | undefined;

  constructor({ processorOptions: { module, channels, program } }: { processorOptions: FilterOptions }) {
    super();
    this.filter = new RunningFilter(module, channels, program, scope.sampleRate);
    const control: FilterControl = {
      setProgram: (next: Program) => this.filter?.setProgram(next),
      dispose: () => {
        this.filter = undefined;
      },
    };
    expose(control, this.port);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (outputs[0].length > 0) this.filter?.process(inputs[0], outputs[0]);
    return this.filter !== undefined;
  }
}

scope.registerProcessor('hearz-filter', FilterProcessor);

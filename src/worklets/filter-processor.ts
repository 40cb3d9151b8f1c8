import { RunningFilter } from '../dsp/filter/running-filter.ts';
import { SharedKernels } from '../dsp/kernels/shared-kernels.ts';
import type { FilterOptions } from './filter-node.ts';
import { hostProcessor } from './host.ts';

const shared = new SharedKernels();

hostProcessor(
  'hearz-filter',
  ({ module, channels, program }: FilterOptions, sampleRate) =>
    new RunningFilter(module, channels, program, sampleRate, shared),
);

import type { Program } from '../dsp/filter/program.ts';
import { kernelModule } from '../dsp/kernels/module.ts';
import { type AnyContext, createControlledNode, retire } from './create-node.ts';
import script from './filter-processor.ts?worklet';

export interface FilterOptions {
  module: WebAssembly.Module;
  channels: number;
  program: Program;
}

export interface FilterControl {
  setProgram(program: Program): void;
  dispose(): void;
}

export interface ProgramNode extends AudioWorkletNode {
  setProgram(program: Program): Promise<void>;
  /** Silences the node for good, and lets the browser collect it. */
  dispose(): Promise<void>;
}

/** A node that runs programs which were prepared elsewhere. */
export async function createProgramNode(context: AnyContext, program: Program, channels: number): Promise<ProgramNode> {
  const processorOptions: FilterOptions = { module: kernelModule(), channels, program };
  const node = await createControlledNode<FilterControl>(
    context,
    { name: 'hearz-filter', script },
    {
      channelCount: channels,
      channelCountMode: 'explicit',
      outputChannelCount: [channels],
      processorOptions,
    },
  );
  return Object.assign(node, {
    setProgram: (next: Program) => node.control.setProgram(next),
    dispose: () => retire(node),
  });
}

import type { Program } from '../dsp/filter/program.ts';
import type { RunningFilter } from '../dsp/filter/running-filter.ts';
import { filterModule } from '../dsp/kernels/filter-module.ts';
import { type AnyContext, createProcessorNode, type ProcessorNode } from './create-node.ts';
import script from './filter-processor.ts?worklet';

export interface FilterOptions {
  module: WebAssembly.Module;
  channels: number;
  program: Program;
}

type FilterMethods = Pick<RunningFilter, 'setProgram'>;

export interface ProgramNode extends ProcessorNode<FilterMethods> {
  setProgram(program: Program): Promise<void>;
}

/** A filter node for programs that are already compiled, so that its user need not load the compiler. */
export async function createProgramNode(context: AnyContext, program: Program, channels: number): Promise<ProgramNode> {
  const processorOptions: FilterOptions = { module: filterModule(), channels, program };
  const node = await createProcessorNode<FilterMethods>(
    context,
    { name: 'hearz-filter', script },
    { channelCount: channels, channelCountMode: 'explicit', outputChannelCount: [channels], processorOptions },
  );
  return Object.assign(node, { setProgram: node.control.setProgram });
}

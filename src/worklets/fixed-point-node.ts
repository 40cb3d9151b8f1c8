import type { FixedPointProcessor } from '../dsp/fixed-point/fixed-point-processor.ts';
import { createProcessorNode, monoOptions, type ProcessorNode } from './create-node.ts';
import script from './fixed-point-processor.ts?worklet';

export type FixedPointNode = ProcessorNode<Pick<FixedPointProcessor, 'set' | 'takeReading'>>;

/** It is silent until it has a program. */
export const createFixedPointNode = (context: AudioContext): Promise<FixedPointNode> =>
  createProcessorNode(context, { name: 'hearz-fixed-point', script }, monoOptions(1, 1, {}));

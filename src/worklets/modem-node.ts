import { kernelModule } from '../dsp/kernels/module.ts';
import type { LinkReading, LinkSettings } from '../dsp/modem/link.ts';
import { type ControlledNode, createControlledNode, monoOptions } from './create-node.ts';
import script from './modem-processor.ts?worklet';

export interface ModemControl {
  set(settings: LinkSettings): void;
  train(): void;
  /** Starts afresh at the next `set`: untrained, and at the start of the drift. */
  restart(): void;
  look(): LinkReading | undefined;
  dispose(): void;
}

export type ModemNode = ControlledNode<ModemControl>;

/** Its outputs are the four signals of a Link. It is silent until it has its settings. */
export const createModemNode = (context: AudioContext): Promise<ModemNode> =>
  createControlledNode(context, { name: 'hearz-modem', script }, monoOptions(1, 4, { module: kernelModule() }));

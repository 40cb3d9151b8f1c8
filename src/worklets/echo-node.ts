import type { EchoOptions } from '../dsp/echo/echo-canceller.ts';
import { framingAt, latencyOf } from '../dsp/echo/framing.ts';
import { kernelModule } from '../dsp/kernels/module.ts';
import { type AnyContext, createProcessorNode, monoOptions, rawContextOf } from './create-node.ts';
import script from './echo-processor.ts?worklet';

export type EchoNodeOptions = Pick<EchoOptions, 'tailSeconds' | 'suppress'>;

export interface EchoProcessorOptions extends EchoNodeOptions {
  module: WebAssembly.Module;
}

export interface EchoCancellerNode extends AudioWorkletNode {
  /** The samples by which the output lags the microphone: under 16 ms. */
  readonly latency: number;
  /** Silences the node for good, and lets the browser collect it. */
  dispose(): Promise<void>;
}

/** Input 0 is the microphone and input 1 the far end. The options must have been checked. */
export async function createEchoCancellerNode(
  context: AnyContext,
  options: EchoNodeOptions,
): Promise<EchoCancellerNode> {
  const processorOptions: EchoProcessorOptions = { module: kernelModule(), ...options };
  const node = await createProcessorNode(context, { name: 'hearz-echo', script }, monoOptions(2, 1, processorOptions));
  await node.started();
  return Object.assign(node, { latency: latencyOf(framingAt(rawContextOf(context).sampleRate)) });
}

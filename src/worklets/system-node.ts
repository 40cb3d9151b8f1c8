import { programOf } from '../dsp/filter/program.ts';
import type { System } from '../dsp/system/system.ts';
import type { AnyContext } from './create-node.ts';
import { createProgramNode } from './filter-node.ts';

export interface FilterNode extends AudioWorkletNode {
  /** Crossfades to another system. If that is unstable or not causal, it rejects, and the old one plays on. */
  setSystem(system: System): Promise<void>;
  /** Silences the node for good, and lets the browser collect it. */
  dispose(): Promise<void>;
}

/** A node that runs the system. Its input is mixed up or down to `channels`. */
export async function createFilterNode(context: AnyContext, system: System, channels: number): Promise<FilterNode> {
  const node = await createProgramNode(context, programOf(system), channels);
  await node.started();
  let failure: Error | undefined;
  void node.failure.then((error) => {
    failure = error;
  });
  async function setSystem(next: System): Promise<void> {
    await node.setProgram(programOf(next));
    if (failure) throw failure;
  }
  return Object.assign(node, { setSystem });
}

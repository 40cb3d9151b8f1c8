import { createControlledNode, monoOptions } from './create-node.ts';
import script from './recorder-processor.ts?worklet';

export interface RecorderControl {
  finished(): Promise<Float32Array<ArrayBuffer>[]>;
}

/** The first channel of each source, aligned to the sample. `sink` gets silence, and keeps the recorder running. */
export async function record(
  context: AudioContext,
  sources: AudioNode[],
  frames: number,
  sink: AudioNode,
): Promise<Float32Array<ArrayBuffer>[]> {
  const node = await createControlledNode<RecorderControl>(
    context,
    { name: 'hearz-recorder', script },
    { ...monoOptions(sources.length, 1, { frames }), channelInterpretation: 'discrete' },
  );
  for (const [input, source] of sources.entries()) source.connect(node, 0, input);
  node.connect(sink);
  const tracks = await node.control.finished();
  node.disconnect();
  for (const source of sources) source.disconnect(node);
  return tracks;
}

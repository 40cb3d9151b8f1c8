import { wrap } from 'comlink';
import { createNode } from './create-node.ts';
import script from './recorder-processor.ts?worklet';

export interface RecorderControl {
  finished(): Promise<Float32Array[]>;
}

/** The first channel of each source, aligned to the sample. `sink` gets silence, and keeps the recorder running. */
export async function record(
  context: AudioContext,
  sources: AudioNode[],
  frames: number,
  sink: AudioNode,
): Promise<Float32Array[]> {
  const node = await createNode(
    context,
    { name: 'hearz-recorder', script },
    {
      numberOfInputs: sources.length,
      channelCount: 1,
      channelCountMode: 'explicit',
      channelInterpretation: 'discrete',
      outputChannelCount: [1],
      processorOptions: { frames },
    },
  );
  for (const [input, source] of sources.entries()) source.connect(node, 0, input);
  node.connect(sink);
  // Held by the node, since Comlink closes the port when its last proxy is collected.
  const { control } = Object.assign(node, { control: wrap<RecorderControl>(node.port) });
  const tracks = await control.finished();
  node.disconnect();
  for (const source of sources) source.disconnect(node);
  return tracks;
}

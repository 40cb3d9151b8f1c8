import { createControlledNode, monoOptions } from './create-node.ts';
import script from './recorder-processor.ts?worklet';

export interface RecorderOptions {
  frames: number;
  played?: Float32Array;
}

export interface RecorderControl {
  finished(): Promise<Float32Array<ArrayBuffer>[]>;
  stop(): void;
}

/**
 * The first channel of each source, aligned to the sample. `sink` keeps the recorder running, and gets `played` from
 * the very sample at which the recording starts, or else silence. `signal` ends the recording early.
 */
export async function record(
  context: AudioContext,
  sources: AudioNode[],
  frames: number,
  sink: AudioNode,
  { played, signal }: { played?: Float32Array; signal?: AbortSignal } = {},
): Promise<Float32Array<ArrayBuffer>[]> {
  const node = await createControlledNode<RecorderControl>(
    context,
    { name: 'hearz-recorder', script },
    {
      ...monoOptions(sources.length, 1, { frames, played } satisfies RecorderOptions),
      channelInterpretation: 'discrete',
    },
  );
  for (const [input, source] of sources.entries()) source.connect(node, 0, input);
  node.connect(sink);
  const stop = () => void node.control.stop();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  const tracks = await node.control.finished();
  node.disconnect();
  for (const source of sources) source.disconnect(node);
  return tracks;
}

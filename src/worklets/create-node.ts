import { type Remote, wrap } from 'comlink';
import { InputError } from '../dsp/input-error.ts';

interface HasWorklet {
  readonly sampleRate: number;
  readonly audioWorklet?: { addModule(url: string): Promise<void> };
}

interface ToneContext {
  readonly rawContext: HasWorklet;
  createAudioWorkletNode(name: string, options?: object): unknown;
}

/** A native context, live or offline; one of standardized-audio-context; or one of Tone. */
export type AnyContext = HasWorklet | ToneContext;

export interface Processor {
  name: string;
  script: string;
}

const loaded = new WeakMap<HasWorklet, Map<string, Promise<void>>>();

async function addScript({ audioWorklet }: HasWorklet, script: string): Promise<void> {
  if (!audioWorklet) {
    throw new InputError('This context has no AudioWorklet. Browsers only offer it on HTTPS and on localhost.');
  }
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  try {
    await audioWorklet.addModule(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Loads the processor, once for each context, and makes a node of the context's own kind. */
async function createNode(
  context: AnyContext,
  { name, script }: Processor,
  options: AudioWorkletNodeOptions,
): Promise<AudioWorkletNode> {
  const raw = 'rawContext' in context ? context.rawContext : context;
  const scripts = loaded.get(raw) ?? new Map<string, Promise<void>>();
  loaded.set(raw, scripts);
  if (!scripts.has(name)) scripts.set(name, addScript(raw, script));
  await scripts.get(name);

  if (raw instanceof BaseAudioContext) return new AudioWorkletNode(raw, name, options);
  if ('rawContext' in context) return context.createAudioWorkletNode(name, options) as AudioWorkletNode;
  const standardized = await import('standardized-audio-context');
  const Node = standardized.AudioWorkletNode as unknown as new (
    ...args: [HasWorklet, string, object]
  ) => AudioWorkletNode;
  return new Node(raw, name, options);
}

export type ControlledNode<Control> = AudioWorkletNode & { control: Remote<Control> };

/** The node holds its control, since Comlink closes the port when its last proxy is collected. */
export async function createControlledNode<Control>(
  ...args: Parameters<typeof createNode>
): Promise<ControlledNode<Control>> {
  const node = await createNode(...args);
  return Object.assign(node, { control: wrap<Control>(node.port) });
}

/** For a node with one channel at each input and output. */
export const monoOptions = (inputs: number, outputs: number, processorOptions: object): AudioWorkletNodeOptions => ({
  numberOfInputs: inputs,
  numberOfOutputs: outputs,
  channelCount: 1,
  channelCountMode: 'explicit',
  outputChannelCount: new Array(outputs).fill(1),
  processorOptions,
});

/** A node whose output leads nowhere is never run, so its processor could never end and be collected. A loose one is. */
export function retire(node: ControlledNode<{ dispose(): void }>): Promise<void> {
  node.disconnect();
  return node.control.dispose();
}

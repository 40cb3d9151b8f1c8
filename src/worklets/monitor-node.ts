import { type Remote, wrap } from 'comlink';
import type { Monitor } from '../dsp/monitor/monitor.ts';
import { type AnyContext, createNode } from './create-node.ts';
import script from './monitor-processor.ts?worklet';

export type MonitorControl = Pick<Monitor, 'set' | 'takeReading'>;

export interface MonitorNode extends AudioWorkletNode {
  control: Remote<MonitorControl>;
}

export async function createMonitorNode(context: AnyContext, numberOfInputs: number): Promise<MonitorNode> {
  const node = await createNode(
    context,
    { name: 'hearz-monitor', script },
    {
      numberOfInputs,
      channelCount: 2,
      channelCountMode: 'explicit',
      outputChannelCount: [2],
    },
  );
  return Object.assign(node, { control: wrap<MonitorControl>(node.port) });
}

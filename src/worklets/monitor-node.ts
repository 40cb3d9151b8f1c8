import type { Monitor } from '../dsp/monitor/monitor.ts';
import { type AnyContext, type ControlledNode, createControlledNode } from './create-node.ts';
import script from './monitor-processor.ts?worklet';

export type MonitorControl = Pick<Monitor, 'set' | 'takeReading'>;
export type MonitorNode = ControlledNode<MonitorControl>;

export const createMonitorNode = (context: AnyContext, numberOfInputs: number): Promise<MonitorNode> =>
  createControlledNode(
    context,
    { name: 'hearz-monitor', script },
    { numberOfInputs, channelCount: 2, channelCountMode: 'explicit', outputChannelCount: [2] },
  );

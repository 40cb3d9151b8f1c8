import { isNarrow } from '../../kit/narrow.ts';
import { editedBlock } from '../../widgets/diagram/Diagram.tsx';
import { type Drawing, wire } from '../../widgets/diagram/Network.tsx';
import { editing } from './state.ts';

/** The line forks to two receivers, of which the lower has the equalizer. On a phone they start under the sender. */
export function drawing(): Drawing {
  const [sent, channel, line, fork, equalizer, decision, tap, heard] = isNarrow.value
    ? [10, 40, 70, 2, 22, 53, 68, 85]
    : [5, 20, 35, 43, 55, 72, 80.5, 90];
  const top = isNarrow.value ? 1 : 0;
  const bottom = top + 1;
  const loop = top + 1.9;
  const toFork = isNarrow.value ? [88, 0, 88, 0.55, fork, 0.55, fork, top] : [];
  return {
    widthPx: 800,
    parts: [
      { at: [sent, 0], point: 'sent' },
      { at: [channel, 0], block: editedBlock(editing, 'channel', 'Channel H₁', 'first') },
      { at: [line, 0], point: 'line' },
      { at: [decision, top], box: 'Decision' },
      { at: [heard, top], point: 'unaided' },
      { at: [equalizer, bottom], block: editedBlock(editing, 'equalizer', 'Equalizer H₂', 'second') },
      { at: [decision, bottom], box: 'Decision' },
      { at: [heard, bottom], point: 'equalized' },
      { at: [(equalizer + tap) / 2, loop], terminal: isNarrow.value ? 'learns' : 'learns from these' },
    ],
    wires: [
      wire(sent, 0, ...toFork, 101, top),
      wire(fork, top, fork, bottom, 101, bottom),
      { ...wire(tap, bottom, tap, loop, equalizer, loop, equalizer, bottom + 0.17), dashed: true },
    ],
  };
}

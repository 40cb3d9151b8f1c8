import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { SILENCE } from '../../../../dsp/filter/plain-programs.ts';
import { createProgramNode } from '../../../../worklets/filter-node.ts';
import { complain } from '../../../kit/messages.ts';
import { matchLevels } from '../../../runtime/preferences.ts';
import type { Block } from '../../../widgets/diagram/Diagram.tsx';
import { Network, type Part, wire } from '../../../widgets/diagram/Network.tsx';
import { heardProgram } from '../../../widgets/system/use-filter-sound.ts';
import type { ComparedReport } from '../comparison.ts';
import { GUIDE } from '../guide.ts';
import { store } from '../state.ts';
import type { FilterGraph } from '../use-sound.ts';
import { useBranch } from './use-branch.ts';

interface Props {
  block: Block;
  report?: ComparedReport;
  graph?: FilterGraph;
}

/** The block diagram while the filter is compared with a pinned one or with its fixed-point self. It plays the former. */
export function Branches({ block, report, graph }: Props): JSX.Element {
  const { pinned, tool } = store.current.value;
  const node = useBranch(graph, pinned === undefined ? undefined : 2, (context) =>
    createProgramNode(context, SILENCE, 2),
  );
  const heard = report?.pinned?.heard;
  const matched = matchLevels.value;
  useLayoutEffect(() => void node?.setProgram(heardProgram(heard, matched)).catch(complain), [node, heard, matched]);
  const rows: [Block, string][] = [[block, 'filtered']];
  if (pinned !== undefined)
    rows.push([{ label: 'Pinned', colour: 'third', onClick: () => store.change({ tool: 'design' }) }, 'pinned']);
  if (tool === 'bits') rows.push([{ ...block, label: 'Fixed point', colour: 'second' }, 'rounded']);
  const parts = rows.flatMap(([own, point], row): Part[] => [
    { at: [48, row], block: own },
    { at: [80, row], point },
  ]);
  const wires = rows.map((_, row) => (row === 0 ? wire(10, 0, 98, 0) : wire(26, 0, 26, row, 98, row)));
  return (
    <Network
      parts={[{ at: [10, 0], point: 'dry' }, ...parts]}
      wires={wires}
      widthPx={480}
      guide={GUIDE}
      opening={tool === 'bits' ? rows.length : 1}
    />
  );
}

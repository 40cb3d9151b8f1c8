import { useLayoutEffect } from 'preact/hooks';
import { SILENCE, withGain, withoutDc } from '../../../dsp/filter/plain-programs.ts';
import type { Program } from '../../../dsp/filter/program.ts';
import { complain } from '../../kit/messages.ts';
import { useAudioGraph } from '../../runtime/audio/audio-graph.ts';
import type { Engine } from '../../runtime/audio/engine.ts';
import { matchLevels } from '../../runtime/preferences.ts';
import type { Heard } from './filter-report.ts';

/**
 * Above this gain at 0 Hz a DC blocker is added, or a small offset in the source would make the limiter duck the sound.
 */
const MAX_DC_GAIN = 30;

export function heardProgram(heard: Heard | undefined, isMatched: boolean): Program {
  if (!heard?.program || !isMatched) return heard?.program ?? SILENCE;
  const { program, matchingGain, dcGain, sampleRate } = heard;
  return withGain(
    Math.abs(dcGain * matchingGain) > MAX_DC_GAIN ? withoutDc(program, sampleRate) : program,
    matchingGain,
  );
}

async function buildGraph({ context, source }: Engine) {
  const { createProgramNode } = await import('../../../worklets/filter-node.ts');
  const filter = await createProgramNode(context, SILENCE, 2);
  source.connect(filter);
  return { points: [source, filter], filter, dispose: filter.dispose };
}

/** Runs a filter, and is silent while there is none that can be played. */
export function useFilterSound(report: Heard | undefined): void {
  const { graph } = useAudioGraph(buildGraph);
  const matched = matchLevels.value;
  useLayoutEffect(() => {
    graph?.filter.setProgram(heardProgram(report, matched)).catch(complain);
  }, [graph, report, matched]);
}

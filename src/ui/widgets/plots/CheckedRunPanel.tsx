import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Segmented } from '../../kit/Segmented.tsx';
import { type CheckedRun, checkedRun } from '../../runtime/lesson.ts';
import type { ChartData } from './Chart.tsx';
import type { Line } from './chart-options.ts';
import { LinePanel } from './LinePanel.tsx';
import { extent, roundRange } from './ranges.ts';

const VIEWS = { checked: 'Checked run', live: 'Live' };
const HINTS = {
  checked: 'What Check judges: these settings, run from a reset on a fixed signal, so that the result repeats',
  live: 'What you hear now, which depends on all that went before',
};
const LINES: Line[] = [
  { label: 'run', colour: 'third' },
  { label: 'goal', colour: 'error', dashed: true },
  { label: 'judged', colour: 'first', shape: 'shade' },
];

function RunPlot({ run, tools }: { run: CheckedRun; tools: JSX.Element }): JSX.Element {
  const { axis, seconds, values, fromSeconds, bounds, figure, isStale } = run;
  const goal = bounds.find(Number.isFinite) ?? null;
  const whileJudged = (value: number | null) => seconds.map((time) => (time > fromSeconds ? value : null));
  const data: ChartData = {
    x: seconds,
    y: [values, whileJudged(goal), whileJudged(1)],
    xRange: [0, seconds[seconds.length - 1]],
    yRange: roundRange(extent([[0, goal ?? 0, ...values.map((value) => value ?? 0)]])),
  };
  const layout = { x: { title: 'Time since the reset (s)' }, y: { title: axis }, lines: LINES };
  return <LinePanel title="Checked run" layout={layout} data={data} summary={figure} tools={tools} stale={isStale} />;
}

/**
 * A live meter. While a lab judges this setup by a simulated run, it opens on that run instead, so that the screen and
 * the check give one figure. `live` gets the switch between the two, to put among its tools.
 */
export function CheckedRunPanel({
  setup,
  live,
}: {
  setup: string;
  live(tools?: JSX.Element): JSX.Element;
}): JSX.Element {
  const [view, setView] = useState<keyof typeof VIEWS>('checked');
  const run = checkedRun.value;
  if (run?.setup !== setup) return live();
  const tools = <Segmented label="Run" options={VIEWS} hints={HINTS} value={view} onChange={setView} />;
  return view === 'live' ? live(tools) : <RunPlot run={run} tools={tools} />;
}

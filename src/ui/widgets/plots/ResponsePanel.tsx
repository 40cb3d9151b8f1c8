import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Curves } from '../../../dsp/filter/curves.ts';
import { formatDb, formatHz, formatNumber, shortHz } from '../../kit/format.ts';
import { Segmented } from '../../kit/Segmented.tsx';
import { Select } from '../../kit/Select.tsx';
import { labMask } from '../../runtime/lesson.ts';
import { Helped } from '../Helped.tsx';
import { Chart, type ChartData, type ChartHandle } from './Chart.tsx';
import type { Layout, Line } from './chart-options.ts';
import { LabMask, maskRangeDb } from './LabMask.tsx';
import { Legend } from './Legend.tsx';
import { Overlay, type PlotArea } from './Overlay.tsx';
import { Panel } from './Panel.tsx';
import { probeHz } from './probe.ts';
import { bandRange, decibelRange, extent, roundRange } from './ranges.ts';
import { type LiveSpectrum, SPECTRUM_RANGE_DB, Spectrum } from './Spectrum.tsx';

const VIEWS = {
  db: {
    label: 'Magnitude',
    title: 'Magnitude (dB)',
    format: formatDb,
    range: decibelRange,
    steps: [1, 2, 5, 10, 20, 50],
  },
  degrees: {
    label: 'Phase',
    title: 'Phase (degrees)',
    format: (degrees: number) => `${formatNumber(degrees)}°`,
    range: (): [number, number] => [-190, 190],
    steps: [45, 90, 180],
  },
  delayMs: {
    label: 'Group delay',
    title: 'Group delay (ms)',
    format: (ms: number) => `${formatNumber(ms)} ms`,
    range: (lines: Float64Array[]) => roundRange(extent(lines, 0.004)),
    steps: undefined,
  },
};
const VIEW_LABELS = Object.fromEntries(Object.entries(VIEWS).map(([view, { label }]) => [view, label]));
const LOWEST_HZ = 10;

export type { PlotArea };

interface Props {
  lines: Line[];
  /** One set of curves for each line, at the frequencies `hz`. */
  response: { hz: Float64Array; curves: Curves[] };
  spectra: LiveSpectrum[];
  stale: boolean;
  /** Levels that the magnitude axis must include. */
  leastDb?: number[];
  /** Controls to lay over the magnitude. */
  overlay?(area: PlotArea): ComponentChildren;
  /** For a double click on the magnitude. */
  onDoubleClick?(hz: number, db: number): void;
}

function Readout({ lines, response: { hz, curves }, spectra, view }: Props & { view: keyof Curves }): JSX.Element {
  const probe = probeHz.value;
  const index =
    probe === undefined
      ? -1
      : hz.reduce((best, value, k) => (Math.abs(value - probe) < Math.abs(hz[best] - probe) ? k : best), 0);
  const entries = lines.map((line, k) => ({
    ...line,
    value: index < 0 ? undefined : VIEWS[view].format(curves[k][view][index]),
  }));
  const fills = index < 0 ? spectra.map((spectrum) => ({ ...spectrum, filled: true })) : [];
  const mask =
    view === 'db' && index < 0 && labMask.value.length > 0
      ? [{ label: 'keep out', colour: 'error', filled: true }]
      : [];
  return <Legend entries={[...entries, ...mask, ...fills]} at={index < 0 ? undefined : formatHz(hz[index])} />;
}

export function ResponsePanel(props: Props): JSX.Element {
  const { lines, response, spectra, stale, overlay, leastDb = [] } = props;
  const mask = labMask.value;
  const wantedDb = [...leastDb, ...maskRangeDb(mask)].sort((a, b) => a - b);
  const [view, setView] = useState<keyof Curves>('db');
  const [scale, setScale] = useState<'log' | 'linear'>('log');
  const chart = useRef<ChartHandle>(null);
  const lowDb = wantedDb.at(0);
  const highDb = wantedDb[wantedDb.length - 1];
  const drawn = useSignal(0);

  const layout = useMemo(
    (): Layout => ({
      x: { title: 'Frequency (Hz)', logarithmic: scale === 'log', tick: shortHz },
      y: VIEWS[view],
      lines,
      behind: { title: 'Live spectrum (dBFS)', range: SPECTRUM_RANGE_DB },
    }),
    [view, scale, lines],
  );
  const data = useMemo((): ChartData => {
    const first = scale === 'log' ? response.hz.findIndex((hz) => hz >= LOWEST_HZ) : 0;
    const [x, ...values] = [response.hz, ...response.curves.map((curves) => curves[view])].map((list) =>
      list.subarray(first),
    );
    // A root on the unit circle gives ±∞ dB, which is clamped to a finite value off the plot.
    const drawable = (value: number) =>
      Number.isFinite(value) ? value : view === 'db' && !Number.isNaN(value) ? 400 * Math.sign(value) : null;
    const held = values.filter((_, k) => !lines[k].mayRunOff);
    return {
      x,
      y: values.map((list) => Array.from(list, drawable)),
      xRange: [x[0], x[x.length - 1]],
      yRange: view === 'db' && lowDb !== undefined ? bandRange(held, lowDb, highDb) : VIEWS[view].range(held),
    };
  }, [response, lines, view, scale, lowDb, highDb]);

  const tools = (
    <>
      <Segmented label="Frequency response" options={VIEW_LABELS} value={view} onChange={setView} />
      <Helped label="Axis" help="Spaces the frequencies by octaves, or evenly.">
        <Select label="Frequency axis" options={{ log: 'Log', linear: 'Linear' }} value={scale} onChange={setScale} />
      </Helped>
    </>
  );
  return (
    <Panel title="Frequency response" class="response" stale={stale} tools={tools} saver={() => chart.current}>
      <Readout {...props} view={view} />
      <Chart
        name={VIEWS[view].label.toLowerCase()}
        layout={layout}
        data={data}
        handle={chart}
        backdrop={<Spectrum chart={chart} spectra={spectra} />}
        onDoubleClick={view === 'db' ? props.onDoubleClick : undefined}
        onDraw={() => drawn.value++}
        onPoint={(hz) => {
          probeHz.value = hz;
        }}
      >
        <Overlay
          chart={chart}
          drawn={drawn}
          overlay={(area) =>
            view === 'db' && [mask.length > 0 && <LabMask key="mask" bands={mask} area={area} />, overlay?.(area)]
          }
        />
      </Chart>
    </Panel>
  );
}

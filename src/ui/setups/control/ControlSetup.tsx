import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Alert } from '../../controls/Alert.tsx';
import { NumberField } from '../../controls/NumberField.tsx';
import { Select } from '../../controls/Select.tsx';
import { Slider } from '../../controls/Slider.tsx';
import { SliderRow } from '../../controls/SliderRow.tsx';
import { Toggle } from '../../controls/Toggle.tsx';
import { roundStep } from '../../format.ts';
import { type Drawing, Network, wire } from '../../shell/Network.tsx';
import { Formula } from '../../system/Formula.tsx';
import { NoticesAndSliders } from '../../system/Notices.tsx';
import { TextEditor } from '../../system/TextEditor.tsx';
import { Waiting } from '../../system/Waiting.tsx';
import type { ControlReport } from '../../worker/control-report.ts';
import type { TextReport } from '../../worker/filter-report.ts';
import { useLatest } from '../../worker/use-latest.ts';
import { type ControlState, FIRST_CONTROL } from '../../workspace/control-state.ts';
import type { Range } from '../../workspace/fields.ts';
import { history, update, workspace } from '../../workspace/store.ts';
import { PERIOD_RANGE } from '../../workspace/transform-state.ts';
import { ExamplePicker, isExample } from '../ExamplePicker.tsx';
import { CONTROL_EXAMPLES, type ControlExample } from './examples.ts';
import { Figures, LoopAlert } from './Findings.tsx';
import { LocusPlot, StepPlot } from './Plots.tsx';
import { change, editing } from './state.ts';
import { useControlSound } from './use-control-sound.ts';

const OWN_HINT = 'A plant in z plays the source. For one in s, you hear the step and its response as a pitch.';
const CONTROLLERS = { P: 'P', PI: 'PI', PD: 'PD', PID: 'PID', typed: 'Typed' };
const MAX_GAIN = 1e9;

function load({ text, settings }: ControlExample): void {
  editing.value = 'plant';
  const typed = /\(s\)/.test(text) ? 'C(s) = (s + 1)/(s + 10)' : FIRST_CONTROL.typed;
  update({ control: { ...FIRST_CONTROL, typed, plant: text, ...settings } });
}

function drawing(): Drawing {
  const block = (name: typeof editing.value, label: string, colour: string) => ({
    label,
    colour,
    selected: editing.value === name,
    onClick() {
      editing.value = name;
    },
  });
  return {
    parts: [
      { at: [8, 0], point: 'input' },
      { at: [22, 0], sign: '−' },
      { at: [42, 0], block: block('controller', 'Controller K·C', 'second') },
      { at: [66, 0], block: block('plant', 'Plant G', 'first') },
      { at: [89, 0], point: 'output' },
    ],
    wires: [wire(8, 0, 22, 0), wire(22, 0, 102, 0), wire(77, 0, 77, 1, 22, 1, 22, 0)],
  };
}

/** Its slider reaches a little beyond `wanted`, and holds still while it is in use. */
function GainRow({
  name,
  label,
  value,
  wanted = [],
}: {
  name: 'gain' | 'kp' | 'ki' | 'kd';
  label: string;
  value: number;
  wanted?: number[];
}): JSX.Element {
  const held = useRef<{ range: Range; wanted: string; slid?: number }>(undefined);
  if (
    !held.current ||
    (!history.dragging.value && (held.current.wanted !== String(wanted) || held.current.slid !== value))
  ) {
    const reach = (sign: number) =>
      Math.max(0, ...[value, ...wanted].filter(Number.isFinite).map((edge) => sign * edge));
    const top = roundStep(1.5 * reach(1) || 1);
    held.current = {
      range: [reach(-1) > 0 ? -roundStep(1.5 * reach(-1)) : 0, top],
      wanted: String(wanted),
      slid: value,
    };
  }
  const kept = held.current;
  const set = (next: number) => change({ [name]: next }, name);
  const slide = (next: number) => {
    kept.slid = next;
    set(next);
  };
  return (
    <div class="control-row">
      <var>{label}</var>
      <Slider label={label} value={value} range={kept.range} onChange={slide} />
      <NumberField label={`Value of ${label}`} value={value} range={[-MAX_GAIN, MAX_GAIN]} onChange={set} />
      <span />
    </div>
  );
}

function Gains({ state, report }: { state: ControlState; report?: ControlReport }): JSX.Element {
  const { controller, isSampled, period } = state;
  const isPid = controller !== 'P' && controller !== 'typed';
  const isInS = report !== undefined && report.domain !== 'z';
  const choose = (next: ControlState['controller']) => {
    if (next === 'typed') editing.value = 'controller';
    change({ controller: next });
  };
  return (
    <>
      <div class="row">
        <Select<ControlState['controller']>
          label="Controller"
          options={CONTROLLERS}
          value={controller}
          onChange={choose}
        />
        {isInS && (
          <Toggle
            label="Sampled"
            hint="Drives the plant through a sampler and a zero-order hold"
            on={isSampled}
            onChange={(on) => change({ isSampled: on })}
          />
        )}
      </div>
      <div class="named-values">
        <GainRow
          name="gain"
          label="K"
          value={state.gain}
          wanted={report?.ranges.flatMap((range) => (range[1] > 0 ? range.filter((edge) => edge > 0) : range))}
        />
        {isPid && <GainRow name="kp" label="Kp" value={state.kp} />}
        {isPid && controller.includes('I') && <GainRow name="ki" label="Ki" value={state.ki} />}
        {isPid && controller.includes('D') && <GainRow name="kd" label="Kd" value={state.kd} />}
        {isInS && isSampled && (
          <SliderRow
            label="Period"
            unit="s"
            value={period}
            range={PERIOD_RANGE}
            logarithmic
            onChange={(next) => change({ period: next }, 'period')}
          />
        )}
      </div>
    </>
  );
}

export function ControlSetup(): JSX.Element {
  const { sampleRate, control: state } = workspace.value;
  const {
    value: report,
    mistake,
    slow,
    cancel,
  } = useLatest((tasks) => tasks.controlReport(state, sampleRate), [state, sampleRate]);
  useControlSound(report);
  const matching = CONTROL_EXAMPLES.filter((candidate) => isExample(candidate, state.plant));
  const example = matching.find(({ settings }) => (settings.controller ?? 'P') === state.controller) ?? matching[0];
  const [block, stale] = [editing.value, mistake !== undefined];
  const field = block === 'plant' ? 'plant' : state.controller === 'typed' ? 'typed' : undefined;
  const isHere = field !== undefined && (mistake?.place ?? block) === block;
  const setText = (text: string, kind?: string) => field && change({ [field]: text }, kind && `${field} ${kind}`);
  const shown = report?.[block];
  return (
    <main class="setup control">
      <Network {...drawing()} hint={example?.hint ?? OWN_HINT} />
      <section class="side" aria-label="Loop">
        <div class="toolbar">
          <ExamplePicker examples={CONTROL_EXAMPLES} current={example} onChoose={load} />
          {slow && <Waiting onCancel={cancel} />}
        </div>
        <Gains state={state} report={report} />
        {report && !stale && <LoopAlert report={report} sampleRate={sampleRate} />}
        {mistake && !isHere && (
          <Alert tone="error" title={`In the ${mistake.place ?? 'loop'}:`}>
            {mistake.message}
          </Alert>
        )}
        {field && (
          <TextEditor
            key={field}
            label={block === 'plant' ? 'The plant G' : 'The controller C'}
            text={state[field]}
            mistake={isHere ? mistake : undefined}
            onChange={(text) => setText(text, 'typing')}
          />
        )}
        {shown && (
          <div class={stale ? 'reading stale' : 'reading'} inert={stale}>
            <Formula latex={`\\displaystyle ${shown.latex}`} />
            {shown.sliders && (
              <NoticesAndSliders report={shown as TextReport} sampleRate={sampleRate} onChange={setText} />
            )}
          </div>
        )}
      </section>
      {report && <LocusPlot report={report} stale={stale} />}
      {report && (
        <StepPlot
          closed={typeof report.closed === 'object' ? report.closed : undefined}
          domain={report.domain}
          stale={stale}
        />
      )}
      {report && <Figures report={report} />}
    </main>
  );
}

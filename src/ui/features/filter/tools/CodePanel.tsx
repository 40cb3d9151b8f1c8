import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { coefficientsOf, type Plan } from '../../../../dsp/filter/plan.ts';
import type { CodeFormat } from '../../../../dsp/formats/write-coefficients.ts';
import { Alert } from '../../../kit/Alert.tsx';
import { Fold } from '../../../kit/Fold.tsx';
import { copyText, download } from '../../../kit/files.ts';
import { formatNumber } from '../../../kit/format.ts';
import { Select } from '../../../kit/Select.tsx';
import { useLatest } from '../../../runtime/worker/use-latest.ts';
import { sampleRate } from '../../../runtime/workspace/store.ts';
import { FILTER } from '../index.ts';
import { type Flow, SignalFlow } from './SignalFlow.tsx';
import type { ToolProps } from './ToolPanel.tsx';

const FORMATS: Record<CodeFormat, string> = {
  sos: 'Second-order sections',
  ba: 'b and a',
  zpk: 'Zeros, poles and gain',
  c: 'C, in floats',
  f32: 'CMSIS-DSP, float',
  q15: 'CMSIS-DSP, Q15',
  q31: 'CMSIS-DSP, Q31',
};

const format = signal<CodeFormat>('sos');

/** The stages that the worklet runs. Undefined if they have branches or an FFT, which this diagram has no sign for. */
function flowsOf({ stages }: Plan): Flow[] | undefined {
  const flows = stages.map((stage): Flow[] | undefined => {
    if (stage.kind === 'biquads')
      return stage.sections.map((section) => ({ ...coefficientsOf(section), isTransposed: true }));
    if (stage.kind === 'taps') return [{ b: stage.gains, a: [1], delays: stage.delays }];
    return stage.kind === 'recursion' ? [{ b: [1], a: stage.gains, delays: stage.delays }] : undefined;
  });
  return flows.every((flow) => flow !== undefined) ? flows.flat() : undefined;
}

export function CodePanel({ report, stale }: ToolProps): JSX.Element {
  const text = report?.text ?? '1';
  const chosen = format.value;
  const rate = sampleRate.value;
  const { value: code, mistake } = useLatest(FILTER, (tasks) => tasks.codeOf(text, chosen, rate), [text, chosen, rate]);
  const shown = mistake || stale || !report ? undefined : code;
  const isSource = !/^(sos|ba|zpk)$/.test(chosen);
  const flows = report && flowsOf(report.plan);
  return (
    <>
      <div class="field-row">
        <Select
          label="Format"
          options={FORMATS}
          value={chosen}
          onChange={(next) => {
            format.value = next;
          }}
        />
        <button type="button" class="primary" disabled={!shown} onClick={() => shown && copyText(shown.text, 'code')}>
          Copy
        </button>
        <button
          type="button"
          class="outlined"
          disabled={!shown}
          onClick={() => shown && download(isSource ? 'filter.c' : 'filter.txt', shown.text)}
        >
          Save
        </button>
      </div>
      {mistake && <Alert tone="warning">{mistake.message}</Alert>}
      {shown?.warnings.map((warning) => (
        <Alert key={warning} tone="warning">
          {warning}
        </Alert>
      ))}
      {shown && <textarea class="code" aria-label="Code" readOnly rows={7} wrap="off" value={shown.text} />}
      {report && (
        <Fold title="Signal flow of what is playing" open>
          {flows ? (
            <SignalFlow sections={flows} />
          ) : (
            <p class="aside">This runs as a convolution, or in branches. See Compiled sections under System.</p>
          )}
          {flows && <p class="aside">A gain of {formatNumber(report.plan.gain, 6)} follows.</p>}
        </Fold>
      )}
    </>
  );
}

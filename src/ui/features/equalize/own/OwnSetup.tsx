import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Alert } from '../../../kit/Alert.tsx';
import { Segmented } from '../../../kit/Segmented.tsx';
import { matchLevels } from '../../../runtime/preferences.ts';
import { useLatest } from '../../../runtime/worker/use-latest.ts';
import { sampleRate } from '../../../runtime/workspace/store.ts';
import { Listen } from '../../../widgets/guide/Listen.tsx';
import { ExportMenu } from '../../../widgets/system/ExportMenu.tsx';
import { FitPanel } from '../fit/FitPanel.tsx';
import { FitPlot } from '../fit/FitPlot.tsx';
import { EQUALIZE } from '../index.ts';
import { ParametricEditor } from '../ParametricEditor.tsx';
import { edited, editedKey, isSoloing, selectedBand, step, store } from '../state.ts';
import { BlindTest } from './BlindTest.tsx';
import { Compare, SoloToggle } from './Compare.tsx';
import { OwnDiagram } from './OwnDiagram.tsx';
import { OwnPlots } from './OwnPlots.tsx';
import { useOwnSound } from './use-sound.ts';

const HINTS = {
  one: 'Drag a band, or double-click the plot to add one. For your own music, choose File or Tab below.',
  two: 'Switch with the keys 1, 2 and 3. You edit the setting that you hear.',
};
const STEPS = { bands: 'Bands', fit: 'Fit to a target' };
const STEP_HINTS = {
  bands: 'Edit the bands by hand, or import a preset',
  fit: 'Find the bands that bring a measured headphone or speaker to a target curve',
};

/** The parametric equalizer by itself, on the user's own sound. */
export function OwnSetup(): JSX.Element {
  const state = store.current.value;
  const rate = sampleRate.value;
  const { parametric, second, fit } = state;
  const settings = second ? [parametric, second] : [parametric];
  const setting = editedKey.value === 'second' ? 1 : 0;
  const bands = edited.value;
  const selected = bands.items[selectedBand.value];
  const [isTesting, setTesting] = useState(false);
  const { value: report, mistake } = useLatest(EQUALIZE, (tasks) => tasks.ownReport(settings, selected, rate), [
    parametric,
    second,
    selected,
    rate,
  ]);
  const analysers = useOwnSound(report, matchLevels.value || isTesting, isSoloing.value ? setting : undefined);

  const endSolo = () => {
    isSoloing.value = false;
  };
  // A solo whose switch is out of sight would pass for the equalizer's own sound.
  useLayoutEffect(() => endSolo, [step.value, setting, selected?.kind, isTesting]);
  // The report may still be of fewer settings than the state has.
  const reported = Math.min(setting, (report?.settings.length ?? 1) - 1);
  return (
    <>
      <OwnDiagram count={settings.length} setting={setting} isBlind={isTesting} />
      <section class="side" aria-label="Equalizer">
        <div class="toolbar">
          <Segmented
            label="Step"
            options={STEPS}
            hints={STEP_HINTS}
            value={step.value}
            onChange={(next) => {
              step.value = next;
            }}
          />
          <ExportMenu
            set={EQUALIZE}
            write={(tasks, format) =>
              tasks.exportEqualizer({ ...state, mode: 'parametric', parametric: bands }, format, rate)
            }
          />
        </div>
        {step.value === 'bands' && <Listen hint={second ? HINTS.two : HINTS.one} />}
        {mistake && (
          <Alert tone="error" title={second && mistake.place && `In setting ${mistake.place}:`}>
            {mistake.message}
          </Alert>
        )}
        {step.value === 'fit' ? (
          <FitPanel fit={fit} />
        ) : (
          <>
            <Compare state={state} onTest={() => setTesting(true)} />
            <ParametricEditor parametric={bands} preampDb={report?.settings[reported].preampDb ?? 0} sampleRate={rate}>
              <SoloToggle />
            </ParametricEditor>
          </>
        )}
      </section>
      {report && <OwnPlots report={report} setting={reported} analysers={analysers} stale={mistake !== undefined} />}
      {(fit.left || fit.right) && <FitPlot fit={fit} items={bands.items} />}
      {isTesting && <BlindTest hasSecond={second !== undefined} onClose={() => setTesting(false)} />}
    </>
  );
}

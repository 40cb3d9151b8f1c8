import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { usePolling } from '../../audio/use-polling.ts';
import { Alert } from '../../controls/Alert.tsx';
import { FilePair } from '../../controls/FilePair.tsx';
import { Fold } from '../../controls/Fold.tsx';
import { Select } from '../../controls/Select.tsx';
import { SliderRow } from '../../controls/SliderRow.tsx';
import { formatNumber } from '../../format.ts';
import { pickFile } from '../../shell/files.ts';
import { MicrophoneSelect } from '../../shell/MicrophoneSelect.tsx';
import { complain } from '../../shell/messages.ts';
import { ROOM_RANGES, type RoomState } from '../../workspace/room-state.ts';
import { importCalibration, importCurve, importPair, importResponse } from './imports.ts';
import { deviceId, lastCheck, order, progress, startMeasuring, stopMeasuring } from './measuring.ts';
import { change } from './state.ts';

const VERDICTS = {
  good: { tone: 'good', title: 'The level is good.', advice: '' },
  quiet: { tone: 'warning', title: 'Too quiet.', advice: 'Turn the volume up, or move the microphone closer.' },
  clipping: { tone: 'error', title: 'Clipping.', advice: 'Turn the volume or the microphone’s gain down.' },
} as const;

export function MeasuringStatus(): JSX.Element {
  const [fraction, setFraction] = useState<number | undefined>(undefined);
  usePolling(100, () => setFraction(order.value && progress.value.fraction?.()));
  const check = lastCheck.value;
  const level = (db: number) => (db < -200 ? 'nothing' : `${formatNumber(Math.round(db))} dBFS`);
  const anyway =
    check && check.verdict !== 'good'
      ? { label: 'Measure anyway', run: () => startMeasuring({ ...check.order, kind: 'measure anyway' }) }
      : undefined;
  return (
    <>
      {order.value && (
        <div class="row measuring">
          <span role="status">{progress.value.label}</span>
          <progress aria-label="Progress" value={fraction} />
          <button type="button" class="outlined" onClick={stopMeasuring}>
            Cancel
          </button>
        </div>
      )}
      {check && (
        <Alert {...VERDICTS[check.verdict]} actions={[anyway]}>
          Signal {level(check.signalDb)}, peak {level(check.peakDb)}, background {level(check.noiseDb)}.{' '}
          {VERDICTS[check.verdict].advice}
        </Alert>
      )}
    </>
  );
}

/** `also` is changed along with the size. */
export function SizeRows({ size, also }: { size: RoomState['size']; also?: Partial<RoomState> }): JSX.Element {
  return (
    <>
      {['Length', 'Width', 'Height'].map((label, k) => (
        <SliderRow
          key={label}
          label={label}
          unit="m"
          value={size[k]}
          range={ROOM_RANGES.metres}
          onChange={(metres) => change({ size: size.with(k, metres) as RoomState['size'], ...also }, label)}
        />
      ))}
    </>
  );
}

export const FileButton = ({
  label,
  accept = '',
  use,
}: {
  label: string;
  accept?: string;
  use(file: File): Promise<void>;
}): JSX.Element => (
  <button type="button" class="outlined" onClick={() => pickFile(accept, (file) => use(file).catch(complain))}>
    {label}
  </button>
);

function Microphone({ calibration }: Pick<RoomState, 'calibration'>): JSX.Element {
  const chooseDevice = (id: string) => {
    deviceId.value = id;
  };
  return (
    <>
      <p class="aside">
        Put the microphone where you listen, and start with the volume low. It never reaches the speakers.
      </p>
      <div class="row">
        <MicrophoneSelect value={deviceId.value} onChange={chooseDevice} />
        {calibration ? (
          <button type="button" class="outlined file-name" onClick={() => change({ calibration: undefined })}>
            Remove the calibration {calibration.name}
          </button>
        ) : (
          <FileButton label="Calibration file…" use={importCalibration} />
        )}
      </div>
    </>
  );
}

export function MeasureStep({ state }: { state: RoomState }): JSX.Element {
  const isBusy = order.value !== undefined;
  return (
    <>
      <div class="row">
        <Select<string>
          label="Room"
          options={{ simulated: 'Simulated room', real: 'Your room' }}
          value={state.isSimulated ? 'simulated' : 'real'}
          onChange={(room) => change({ isSimulated: room === 'simulated' })}
        />
        <Select
          label="Sequence"
          options={{ sweep: 'Sweep', mls: 'MLS' }}
          value={state.sequence}
          onChange={(sequence) => change({ sequence })}
        />
        <Select
          label="Speakers"
          options={{ left: 'Left', right: 'Right', both: 'Both' }}
          value={state.speakers}
          onChange={(speakers) => change({ speakers })}
        />
      </div>
      {state.isSimulated ? (
        <div class="named-values">
          <SizeRows size={state.size} also={{ selected: -1 }} />
          <SliderRow
            label="Absorption"
            value={state.absorption}
            range={ROOM_RANGES.absorption}
            onChange={(absorption) => change({ absorption, selected: -1 }, 'absorption')}
          />
        </div>
      ) : (
        <Microphone calibration={state.calibration} />
      )}
      <div class="row">
        <button type="button" class="primary" disabled={isBusy} onClick={() => startMeasuring({ kind: 'measure' })}>
          Measure the room
        </button>
        <button type="button" class="outlined" disabled={isBusy} onClick={() => startMeasuring({ kind: 'check' })}>
          Check the level
        </button>
      </div>
      <MeasuringStatus />
      <Fold title="From files">
        <div class="stack">
          <div class="row">
            <FileButton label="Impulse response…" accept=".wav,audio/wav" use={importResponse} />
            <FileButton label="Response curve…" use={importCurve} />
          </div>
          <FilePair action="Measure the pair" onChoose={importPair} />
        </div>
      </Fold>
    </>
  );
}

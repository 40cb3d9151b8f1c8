import { signal } from '@preact/signals';
import type { LinkSettings } from '../../../dsp/modem/link.ts';
import type { Range } from '../../workspace/fields.ts';
import { FIRST_MODEM, LEVELS, type ModemState } from '../../workspace/modem-state.ts';
import { update, workspace } from '../../workspace/store.ts';
import type { Example } from '../ExamplePicker.tsx';

/** The block that the side panel edits. */
export const editing = signal<'channel' | 'equalizer'>('channel');
/** These two are events in a run rather than settings, so they are not part of the workspace. */
export const frozen = signal(false);
export const jolted = signal(false);

/** Long enough to hear what a lost lock sounds like. */
const PATIENCE_SECONDS = 1.5;

export const KINDS: Record<
  ModemState['kind'],
  { label: string; step: string; range: Range; usual: number; maxForward: number }
> = {
  pole: { label: 'One parameter', step: 'Forgetting', range: [1e-5, 0.1], usual: 0.002, maxForward: 1 },
  lms: { label: 'Linear, LMS', step: 'Step', range: [1e-5, 0.5], usual: 0.0005, maxForward: 64 },
  nlms: { label: 'Linear, NLMS', step: 'Step', range: [1e-4, 1], usual: 0.1, maxForward: 64 },
  // The work of RLS grows with the square of the length.
  dfe: { label: 'Decision feedback, RLS', step: 'Forgetting', range: [1e-5, 0.1], usual: 0.002, maxForward: 24 },
};

export function change(changes: Partial<ModemState>, kind?: string): void {
  update({ modem: { ...workspace.value.modem, ...changes } }, kind);
}

export const setChannel = (channel: string, kind?: string): void => change({ channel }, kind && `channel ${kind}`);

export function linkSettings(
  state: ModemState,
  taps: Float64Array,
  sampleRate: number,
  { isFrozen = false, isJolted = false } = {},
): LinkSettings {
  const { kind, forwardTaps, backTaps, step, snrDb, trainingSymbols } = state;
  // One parameter cannot follow a change of sign, even with training.
  const jolt = !isJolted ? 'none' : kind === 'pole' ? 'mirrored' : 'inverted';
  return {
    levels: LEVELS[state.levels],
    conditions: {
      taps,
      snrDb,
      drift: state.driftPercent / 100,
      driftPeriodSymbols: state.driftSeconds * sampleRate,
      jolt,
    },
    structure: {
      kind,
      forwardTaps: Math.min(forwardTaps, KINDS[kind].maxForward),
      backTaps,
      step: Math.min(step, KINDS[kind].range[1]),
    },
    trainingSymbols,
    frozen: isFrozen,
    patienceSymbols: state.retrains ? PATIENCE_SECONDS * sampleRate : Infinity,
  };
}

export type ModemExample = Example & { settings: Partial<ModemState> };

const STILL = { levels: 'binary', kind: 'dfe', driftPercent: 0 } as const;
const example = (name: string, hint: string, text: string, settings: Partial<ModemState>): ModemExample => ({
  name,
  hint,
  text,
  settings,
  source: 'woman',
});

export const MODEM_EXAMPLES: ModemExample[] = [
  example(
    'A drifting pole',
    'The pole drifts from 0.2 to 0.9 and the zero chases it. Compare 3 and 4, and then freeze the equalizer.',
    FIRST_MODEM.channel,
    {},
  ),
  example(
    'Proakis B',
    'A deep dip near half the rate: a linear equalizer raises the noise there, and decision feedback does not.',
    'b = [0.407, 0.815, 0.407]',
    { ...STILL, snrDb: 17 },
  ),
  example(
    'Proakis C',
    'The hardest of the textbook’s channels. Lower the SNR until the errors come in bursts.',
    'b = [0.227, 0.46, 0.688, 0.46, 0.227]',
    { ...STILL, snrDb: 24 },
  ),
  example(
    'A zero outside',
    'No causal filter undoes this, so the taps build up before the decision.',
    'c = 2  # 1.1 to 4\nH(z) = 1 - c z^-1',
    { ...STILL, kind: 'nlms', step: 0.1, snrDb: 18 },
  ),
  example(
    'A zero on the circle',
    'DC is lost for good, yet the decisions can be fed back in its place. Try a linear equalizer too.',
    'H(z) = 1 - z^-1',
    { ...STILL, snrDb: 17 },
  ),
  example(
    'A fading echo',
    'Four levels, and an echo that comes and goes. Watch one feedback tap follow it.',
    'g = 0.8  # -1 to 1\nH(z) = 1 + g z^-5',
    { ...STILL, levels: 'four', driftPercent: 45, snrDb: 28 },
  ),
];

import type { Example } from '../../widgets/ExamplePicker.tsx';
import { FIRST_MODEM, type ModemState } from './schema.ts';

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
    'Four levels, and an echo that comes and goes. Under Taps, one feedback tap follows it.',
    'g = 0.8  # -1 to 1\nH(z) = 1 + g z^-5',
    { ...STILL, levels: 'four', driftPercent: 45, snrDb: 28 },
  ),
];

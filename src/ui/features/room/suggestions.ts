import type { Guide } from '../../widgets/guide/GuideBar.tsx';
import { FIRST_ROOM, type RoomState } from './schema.ts';
import { store } from './state.ts';

/** The user's measurements stay in the list. */
const simulate = (changes: Partial<RoomState>) => () => {
  const { size, absorption } = FIRST_ROOM;
  store.open({ isSimulated: true, selected: -1, size, absorption, ...changes }, 'music');
};

export const GUIDE: Guide = {
  suggestions: [
    {
      label: 'Hear a bare room',
      listen: 'Hard walls let the bass notes hang on. Compare 1 and 2, then raise the absorption.',
      point: 1,
      run: simulate({ step: 'measure', absorption: 0.06 }),
    },
    { label: 'Correct the simulated room', point: 2, run: simulate({ step: 'correct' }) },
  ],
  explanation: [
    [
      'A speaker plays a sweep x, and a microphone records y. Dividing their spectra gives the room’s impulse response.',
      String.raw`H(e^{j\omega}) = Y(e^{j\omega})/X(e^{j\omega})`,
    ],
    [
      'The room resonates wherever a whole number of half waves fits between its walls. Sound travels at c = 343 m/s.',
      String.raw`f = \frac{c}{2}\sqrt{\Big(\frac{n_x}{L_x}\Big)^2 + \Big(\frac{n_y}{L_y}\Big)^2 + \Big(\frac{n_z}{L_z}\Big)^2}`,
    ],
    [
      'Each resonance is a pair of poles. The nearer they lie to the unit circle, the longer it takes to fall by 60 dB.',
      String.raw`p = r\,e^{\pm j 2\pi f/f_s}, \qquad T_{60} = \frac{\ln 1000}{-f_s \ln r}`,
    ],
    [
      'The correction puts a pair of zeros on those poles, which lowers the boom and shortens its ringing. A dip cannot be filled, since the sound cancels itself there.',
    ],
  ],
};

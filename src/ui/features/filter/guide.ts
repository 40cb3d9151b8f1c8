import { type Guide, named } from '../../widgets/guide/GuideBar.tsx';
import { FILTER_EXAMPLES } from './examples.ts';
import { load } from './state.ts';

const loading = (name: string) => () => load(named(FILTER_EXAMPLES, name));

export const GUIDE: Guide = {
  suggestions: [
    { label: 'Give noise a pitch', point: 1, run: loading('Comb') },
    { label: 'Make an echo', point: 1, run: loading('Long echo') },
    { label: 'Design a low pass', point: 1, run: loading('Design to a mask') },
  ],
  explanation: [
    [
      'A filter makes each output sample from recent inputs and from its own past outputs.',
      String.raw`y[n] = \sum_k b_k\,x[n-k] - \sum_{k \ge 1} a_k\,y[n-k]`,
    ],
    [
      'In the z-domain a delay of one sample is z⁻¹, so this is a ratio of polynomials. Its roots are the zeros ○ and the poles ×.',
      String.raw`H(z) = \frac{\sum b_k z^{-k}}{1 + \sum a_k z^{-k}} = g\,\frac{\prod (z - q_i)}{\prod (z - p_i)}`,
    ],
    [
      'Each frequency is a point on the unit circle. A pole near that point lifts it, and a zero lowers it.',
      String.raw`|H(e^{j\omega})| = |g|\,\frac{\prod |e^{j\omega} - q_i|}{\prod |e^{j\omega} - p_i|}, \qquad \omega = 2\pi f/f_s`,
    ],
    ['A pole p rings as pⁿ. So the filter is stable only if every pole lies inside the circle.'],
  ],
};

import { type Guide, named } from '../../widgets/guide/GuideBar.tsx';
import { TRANSFORM_EXAMPLES } from './examples.ts';
import { load } from './state.ts';

const loading = (name: string) => () => {
  const { text, settings } = named(TRANSFORM_EXAMPLES, name);
  load(text, settings);
};

export const GUIDE: Guide = {
  suggestions: [
    { label: 'Hear a damped cosine', point: 1, run: loading('A ringing pair') },
    { label: 'Choose a region', point: 0, run: loading('Three regions') },
    { label: 'Solve an equation', point: 0, run: loading('Initial values') },
  ],
  explanation: [
    [
      'The z-transform turns a sequence into a function of z, and the Laplace transform a signal in time into one of s. Each converges only in some region.',
      String.raw`X(z) = \sum_n x[n]\,z^{-n}, \qquad X(s) = \int x(t)\,e^{-st}\,dt`,
    ],
    [
      'A delay becomes a factor, and a convolution a product. So a difference equation becomes algebra.',
      String.raw`x[n-1] \leftrightarrow z^{-1}X(z), \qquad (h * x)[n] \leftrightarrow H(z)\,X(z)`,
    ],
    [
      'To go back, the transform is split into partial fractions. Each pole gives an exponential, on the side of time that the region of convergence decides.',
      String.raw`\frac{z}{z - p} \leftrightarrow \begin{cases} p^n\,u[n] & |z| > |p| \\ -p^n\,u[-n-1] & |z| < |p| \end{cases}`,
    ],
  ],
};

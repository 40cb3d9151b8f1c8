import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../../kit/Dialog.tsx';

const FORMS = [
  ['Expression', 'H(z) = 1/(1 - 0.9z^-1)'],
  ['With sliders', 'r = 0.9  # 0 to 1\nH(z) = z/(z - r)'],
  ['Difference equation', 'y[n] = x[n] + 0.9y[n-1]'],
  ['Coefficients', 'b = [1]; a = [1 -0.9]'],
  ['MATLAB', 'tf([1 0], [1 -0.9], 1/fs)'],
  ['Roots', 'zpk([1, -1], [0.99 @ +/-440 Hz], 0.01, 1/fs)'],
  ['Designs', 'peak(1000, 6, 2) * butter(4, 3000) * delay(10)'],
  ['To a mask', "design('ellip', 2000, 3000, 0.5, 60)"],
  ['FIR', 'fir1(120, [300 3400], kaiser(6))'],
  ['Composition', 'G = 0.5/(z - 0.9); feedback(G, 1) + G'],
];

/** `forms` are pairs of a name and an example. The default is those of a system that is played. */
export function NotationHelp({ forms = FORMS }: { forms?: string[][] }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="quiet" onClick={() => setOpen(true)}>
        What can I type?
      </button>
      {open && (
        <Dialog title="What you can type" onClose={() => setOpen(false)}>
          <dl class="forms">
            {forms.map(([name, example]) => [<dt key={name}>{name}</dt>, <dd key={example}>{example}</dd>])}
          </dl>
          <p>
            The designs are peak, lowshelf, highshelf, lowpass, highpass, bandpass, notch, allpass, butter, cheby1,
            cheby2, ellip, bessel, fir1, firls, firpm, design, quantize, delay and gain. Type the first two letters of
            one to see its arguments. You can also paste LaTeX, MATLAB or SciPy code and what it prints, C arrays, or
            one tap a line.
          </p>
        </Dialog>
      )}
    </>
  );
}

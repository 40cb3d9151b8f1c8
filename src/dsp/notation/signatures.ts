// What the editor offers as it is typed. It is plain data, so that the page need not load the designs.

export interface Signature {
  name: string;
  /** Optional ones end in `?`. */
  parameters: string[];
  help: string;
}

/** Characters that are looked through on each keystroke. */
const MAX_SEARCHED = 2000;
const TYPE = "'high' | 'stop'?";

const ALL: [name: string, parameters: string[], help: string][] = [
  [
    'design',
    ["'ellip'", 'passHz', 'stopHz', 'rippleDb', 'stopDb'],
    "The least order within a mask. Also 'butter', 'cheby1', 'cheby2' and 'firpm'.",
  ],
  ['butter', ['order', 'hz', TYPE], 'Butterworth: flat, and −3 dB at hz. [300 3400] makes a band.'],
  ['cheby1', ['order', 'rippleDb', 'hz', TYPE], 'Chebyshev I: ripple in the pass band, which ends at hz.'],
  ['cheby2', ['order', 'stopDb', 'hz', TYPE], 'Chebyshev II: ripple in the stop band, which starts at hz.'],
  ['ellip', ['order', 'rippleDb', 'stopDb', 'hz', TYPE], 'Elliptic: ripple in both bands, and the steepest edge.'],
  ['bessel', ['order', 'hz', TYPE], 'Bessel: an even delay, and −3 dB at hz.'],
  [
    'fir1',
    ['order', 'hz', TYPE, 'window?'],
    "A windowed FIR. The window is 'hamming', 'hann', 'blackman' or kaiser(6).",
  ],
  [
    'firls',
    ['order', 'edgesHz', 'gains', 'weights?'],
    'A least-squares FIR, as in firls(60, [0 3000 4500 24000], [1 1 0 0]).',
  ],
  [
    'firpm',
    ['order', 'edgesHz', 'gains', 'weights?'],
    'An equiripple FIR, as in firpm(60, [0 3000 4500 24000], [1 1 0 0]).',
  ],
  ['kaiser', ['beta'], 'Kaiser’s window for fir1. A larger β gives a deeper stop band.'],
  ['quantize', ['H', 'bits', "'direct' | 'cascade'?"], 'H with its coefficients rounded to that many fractional bits.'],
  ['peak', ['hz', 'dB', 'q?'], 'A bell that boosts or cuts.'],
  ['lowshelf', ['hz', 'dB', 'q?'], 'Raises or lowers all below hz.'],
  ['highshelf', ['hz', 'dB', 'q?'], 'Raises or lowers all above hz.'],
  ['lowpass', ['hz', 'q?'], 'A second-order low pass.'],
  ['highpass', ['hz', 'q?'], 'A second-order high pass.'],
  ['bandpass', ['hz', 'q?'], 'A second-order band pass that peaks at 0 dB.'],
  ['notch', ['hz', 'q?'], 'Takes one frequency out.'],
  ['allpass', ['hz', 'q?'], 'Turns the phase round hz, and leaves the gain.'],
  ['delay', ['ms'], 'A delay, rounded to whole samples.'],
  ['gain', ['dB'], 'A constant gain.'],
  ['feedback', ['G', 'H?', 'sign?'], 'The closed loop G/(1 + GH).'],
  ['filt', ['b', 'a'], 'Coefficients in powers of 1/z.'],
  ['sos', ['rows', 'gain?'], 'Second-order sections, each as b0 b1 b2 a0 a1 a2.'],
  ['tf', ['numerator', 'denominator', 'sampleTime?'], 'Coefficients in descending powers. A sample time of 0 means s.'],
  ['zpk', ['zeros', 'poles', 'gain', 'sampleTime?'], 'Roots, as in zpk([1], [0.99 @ +/-440 Hz], 0.01, 1/fs).'],
  ['ss', ['A', 'B', 'C', 'D', 'sampleTime?'], 'A state-space model.'],
];

export const SIGNATURES: Signature[] = ALL.map(([name, parameters, help]) => ({ name, parameters, help }));

/** The functions that start with the word before the caret, and where that word starts. */
export function completionsAt(text: string, caret: number): { start: number; options: Signature[] } {
  const line = text.slice(Math.max(text.lastIndexOf('\n', caret - 1) + 1, caret - 200), caret);
  const [word = ''] = /(?<![\w'"\\])[a-z]\w+$/.exec(line) ?? [];
  const isOwnName = new RegExp(`\\b${word} *=`).test(text.slice(0, MAX_SEARCHED));
  const isOpen = word !== '' && !isOwnName && !/[%#]/.test(line) && !/^[\w(]/.test(text.slice(caret, caret + 1));
  return { start: caret - word.length, options: isOpen ? SIGNATURES.filter(({ name }) => name.startsWith(word)) : [] };
}

/** The innermost known call that the caret stands in, and which argument that is. */
export function callAt(text: string, caret: number): { signature: Signature; argument: number } | undefined {
  let depth = 0;
  let argument = 0;
  for (let at = caret - 1; at >= Math.max(0, caret - MAX_SEARCHED); at--) {
    if (')]'.includes(text[at])) depth++;
    else if (text[at] === ',' && depth === 0) argument++;
    else if ('(['.includes(text[at]) && depth-- === 0) {
      const [name] = /\w+$/.exec(text.slice(Math.max(0, at - 12), at)) ?? [];
      const signature = SIGNATURES.find((one) => one.name === name);
      if (signature) return { signature, argument };
      depth = 0;
      argument = 0;
    }
  }
  return undefined;
}

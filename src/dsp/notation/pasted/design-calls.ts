// MATLAB's and SciPy's design functions, rewritten as the notation's.
import { errorAt, excerpt, type Span } from '../syntax.ts';
import type { Edit } from './draft.ts';
import { type Line, trimmed } from './lines.ts';

export interface PastedCall extends Span {
  name: string;
  args: Line[];
}

const CLASSIC = ['Wn', 'btype', 'analog', 'output', 'fs'];
/** SciPy's parameters, in order. MATLAB's are the first of them. */
const PARAMETERS = new Map([
  ['butter', ['N', ...CLASSIC]],
  ['cheby1', ['N', 'rp', ...CLASSIC]],
  ['cheby2', ['N', 'rs', ...CLASSIC]],
  ['ellip', ['N', 'rp', 'rs', ...CLASSIC]],
  ['bessel', ['N', 'Wn', 'btype', 'analog', 'output', 'norm', 'fs']],
  ['fir1', ['n', 'Wn', 'ftype', 'window']],
  ['firwin', ['numtaps', 'cutoff', 'width', 'window', 'pass_zero', 'scale', 'fs']],
  ['firls', ['numtaps', 'bands', 'desired', 'weight', 'fs']],
  ['firpm', ['numtaps', 'bands', 'desired', 'weight']],
  ['remez', ['numtaps', 'bands', 'desired', 'weight', 'fs']],
  ['iirnotch', ['w0', 'Q', 'fs']],
  ['iirpeak', ['w0', 'Q', 'fs']],
]);

/** The design functions of both languages, whether or not hearz has them. */
export const DESIGN_NAMES =
  'butter|cheby[12]|ellip|bessel|besself|fir[12]|firls|firpm|firwin2?|remez|iir[a-z]+|designfilt|(?:butt|cheb[12]|ellip|kaiser)ord';

function bind(text: string, call: PastedCall, parameters: string[]): Map<string, Line> {
  const bound = new Map<string, Line>();
  call.args.forEach((arg, k) => {
    const keyword = /^(\w+) *=/.exec(arg.text);
    const name = keyword?.[1] ?? parameters[k];
    if (!parameters.includes(name) || bound.has(name))
      throw errorAt(arg, `${call.name} has no place for ${excerpt(arg.text)}.`);
    bound.set(name, trimmed(text, arg.start + (keyword?.[0].length ?? 0), arg.end));
  });
  return bound;
}

/** The type and the window of SciPy's firwin, as the last arguments of fir1. */
function firwinOptions(call: PastedCall, bound: Map<string, Line>): string {
  const textOf = (name: string, usual: string) => bound.get(name)?.text ?? usual;
  if (textOf('width', 'None') !== 'None' || textOf('scale', 'True') !== 'True')
    throw errorAt(call, 'hearz does not read width or scale. Give a window, or paste the taps.');
  const types =
    /^[[(]|array/.test(textOf('cutoff', '')) && textOf('cutoff', '').includes(',')
      ? ["'stop'", "'bandpass'"]
      : ["'low'", "'high'"];
  const passZero = textOf('pass_zero', 'True');
  const type = { True: types[0], False: types[1] }[passZero] ?? passZero;
  return `,${type},${textOf('window', "'hamming'").replace(/^\(["']kaiser["'] *,/, 'kaiser(')}`;
}

/** The same filter in the notation, whose frequencies are in Hz. */
export function designInNotation(text: string, call: PastedCall, isPython: boolean): Edit['by'] {
  const { name } = call;
  const parameters = PARAMETERS.get(name);
  if (!parameters) throw errorAt(call, `hearz does not have ${name} yet. Paste the coefficients that it gives.`);
  const bound = bind(text, call, parameters);
  const needed = (parameter: string): Line => {
    const arg = bound.get(parameter);
    if (!arg) throw errorAt(call, `${name} needs its argument ${parameter}.`);
    return arg;
  };
  const fs = bound.get('fs');
  if (fs && !isPython) throw errorAt(fs, `hearz does not read this argument of MATLAB's ${name}.`);
  const nyquist = fs && fs.text !== 'None' ? ['((', fs, ')/2)'] : [name === 'remez' && isPython ? '0.5' : '1'];
  const hz = (parameter: string) => ['pastedhz(', needed(parameter), ',', ...nyquist, ')'];

  const optional = (...names: string[]) => names.flatMap((one) => (bound.has(one) ? [',', needed(one)] : []));
  // SciPy counts taps, and MATLAB the order.
  const order = () => ['(', needed('numtaps'), isPython ? ')-1,' : '),'];

  if (name === 'fir1') return ['fir1(', needed('n'), ',', ...hz('Wn'), ...optional('ftype', 'window'), ')'];
  if (name === 'firwin') return ['fir1(', ...order(), ...hz('cutoff'), firwinOptions(call, bound), ')'];
  if (/^(firls|firpm|remez)$/.test(name))
    return [name === 'firls' ? 'firls(' : 'firpm(', ...order(), ...hz('bands'), ...optional('desired', 'weight'), ')'];
  if (name.startsWith('iir')) {
    // The cookbook's biquad with α = tan(bandwidth/2). SciPy's second argument is Q, and MATLAB's the bandwidth.
    const radians = ['pi*(', needed('w0'), ')/', ...nyquist];
    const bandwidth = isPython ? [...radians, '/(', needed('Q'), ')'] : ['pi*(', needed('Q'), ')'];
    const q = ['sin(', ...radians, ')/(2*tan(', ...bandwidth, '/2))'];
    return [name === 'iirnotch' ? 'notch(' : 'bandpass(', ...hz('w0'), ',', ...q, ')'];
  }
  const analog = bound.get('analog');
  const btype = bound.get('btype');
  const type = btype?.text.toLowerCase() ?? "'low'";
  if (/^.s.$/.test(type) || (analog && !/^(?:False|0|.z.)$/.test(analog.text)))
    throw errorAt(call, 'This is an analog design, and hearz designs digital filters.');
  const word =
    /^["'](?:(l|lp|low|lowpass)|(h|hp|high|highpass)|(bp|band|pass|bandpass)|(bs|bands|stop|bandstop))["']$/.exec(type);
  if (btype && !word) throw errorAt(btype, `${name} designs 'low', 'high', 'bandpass' and 'stop'.`);
  const given = ['low', 'high', 'bandpass', 'stop'].find((_, k) => btype && word?.[k + 1]);
  const leading = parameters.slice(0, parameters.indexOf('Wn')).flatMap((parameter) => [needed(parameter), ',']);
  // SciPy's bessel is normalised by its phase unless it is told otherwise.
  const last =
    name === 'bessel' ? [`,'${given ?? 'low'}',`, bound.get('norm') ?? "'phase'"] : given ? [`,'${given}'`] : [];
  return [`${name}(`, ...leading, ...hz('Wn'), ...last, ')'];
}

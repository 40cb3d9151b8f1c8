// The arguments that the design functions share.

import { toNumber } from '../algebra/fractions.ts';
import type { Edges, FilterType } from '../design/bands.ts';
import { kaiser, WINDOWS, type Window } from '../design/windowed.ts';
import { InputError } from '../input-error.ts';
import type { Call } from './call.ts';
import { realPart } from './scalars.ts';
import { asList, asNumber, type Value } from './values.ts';

const TYPES: Record<string, FilterType> = {
  low: 'low',
  lowpass: 'low',
  high: 'high',
  highpass: 'high',
  pass: 'pass',
  band: 'pass',
  bandpass: 'pass',
  stop: 'stop',
  bandstop: 'stop',
};

export const asNumbers = (value: Value): number[] => asList(value).map((entry) => toNumber(realPart(entry)));
export const isType = (value: Value): boolean => value.kind === 'string' && Object.hasOwn(TYPES, value.text);

export const oneOf =
  <Word extends string>(words: readonly Word[]) =>
  (value: Value): Word => {
    const word = words.find((one) => value.kind === 'string' && value.text === one);
    if (!word) throw new InputError(`This must be one of ${words.map((one) => `'${one}'`).join(', ')}.`);
    return word;
  };

/** One frequency or a list. Those up to one were most likely meant as MATLAB's fractions of the Nyquist frequency. */
export function readHz(call: Call, index: number): number[] {
  const list = call.read(index, asNumbers);
  const hz = list.find((edge) => edge > 0 && edge < 1);
  if (hz !== undefined && list.every((edge) => edge <= 1))
    call.addNotice(
      `Frequencies are in Hz. As a fraction of half the sample rate, ${hz} would be ${(hz * call.sampleRate) / 2} Hz.`,
    );
  return list;
}

/** The edges at `index`, and the type that follows them if `hasType`. */
export function readEdges(call: Call, index: number, hasType = call.args.length > index + 1): Edges {
  const hz = readHz(call, index);
  if (!hasType) return { hz, type: hz.length > 1 ? 'pass' : 'low' };
  const type = call.read(index + 1, (value) => {
    if (!isType(value) || value.kind !== 'string')
      throw new InputError("The last argument is 'low', 'high', 'bandpass' or 'stop'.");
    return TYPES[value.text];
  });
  return { hz, type };
}

export const readDb = (call: Call, index: number): number =>
  call.read(index, (value) => {
    const db = asNumber(value);
    if (!(db > 0)) throw new InputError(`The ripple must be above 0 dB, not ${db}.`);
    return db;
  });

/** A window travels as a word: its name, and then its length and its β where they were given. */
export const windowWord = (name: string, length = 0, beta = 0): Value => ({
  kind: 'string',
  text: `${name} ${length} ${beta}`,
});

export function asWindow(value: Value, taps: number): Window {
  const [name, length, beta] = value.kind === 'string' ? value.text.split(' ') : [''];
  if (Number(length) > 0 && Number(length) !== taps)
    throw new InputError(`The window must have the filter's ${taps} taps, not ${length}.`);
  if (name === 'kaiser' && beta) return kaiser(Number(beta));
  if (!Object.hasOwn(WINDOWS, name))
    throw new InputError(
      `The window is kaiser(β), or one of ${Object.keys(WINDOWS)
        .map((one) => `'${one}'`)
        .join(', ')}.`,
    );
  return WINDOWS[name];
}

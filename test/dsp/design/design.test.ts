import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/dsp/input-error.ts';
import { DESIGNS } from '../../../src/dsp/notation/design-functions.ts';
import { callAt, completionsAt, SIGNATURES } from '../../../src/dsp/notation/signatures.ts';
import { SYSTEM_FUNCTIONS } from '../../../src/dsp/notation/system-functions.ts';
import { coefficients, createFilter, frequencyResponse, parseSystem } from '../../../src/index.ts';
import { amplitudeAt, decibels, RATE, tone } from '../../support/signals.ts';
import REFERENCES from './references.json';

function gainsOf(text, hz) {
  const { re, im } = frequencyResponse(parseSystem(text), hz, RATE);
  return hz.map((_, k) => Math.hypot(re[k], im[k]));
}

const between = (from, to, count = 400) =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
const warped = (hz) => Math.tan((Math.PI * hz) / RATE);
const chebyshev = (order, x) =>
  Math.abs(x) <= 1 ? Math.cos(order * Math.acos(x)) : Math.cosh(order * Math.acosh(Math.abs(x)));

describe('the designs', () => {
  it.each(REFERENCES)('$text is SciPy’s within $tolerance', ({ text, hz, re, im, tolerance }) => {
    const got = frequencyResponse(parseSystem(text), hz, RATE);
    for (const k of hz.keys()) expect(Math.hypot(got.re[k] - re[k], got.im[k] - im[k])).toBeLessThan(tolerance);
  });

  const toBand = (hz) => (warped(hz) ** 2 - warped(20) * warped(40)) / (warped(hz) * (warped(40) - warped(20)));
  it.each([
    ['20', (hz) => warped(hz) / warped(20)],
    ["20, 'high'", (hz) => warped(20) / warped(hz)],
    ['[20 40]', toBand],
    ["[20 40], 'stop'", (hz) => 1 / toBand(hz)],
  ])('of order 64 at %s have the gains of their closed forms within 1e-7', (edges, toPrototype) => {
    const hz = between(15.01, 45.01, 60);
    const families = {
      'butter(64': (x) => x ** 128,
      'cheby1(64, 1': (x) => (10 ** 0.1 - 1) * chebyshev(64, x) ** 2,
      'cheby2(64, 80': (x) => (1e8 - 1) / chebyshev(64, 1 / x) ** 2,
    };
    for (const [start, loss] of Object.entries(families))
      for (const [k, gain] of gainsOf(`${start}, ${edges})`, hz).entries())
        expect(Math.abs(gain - (1 + loss(toPrototype(hz[k]))) ** -0.5), start).toBeLessThan(1e-7);
  });

  it('ripple equally in both bands with 2,001 taps, within 1 %', () => {
    const hz = [...between(0, 1000), ...between(1080, 3000, 800)];
    const errors = gainsOf('firpm(2000, [0 1000 1080 24000], [1 1 0 0])', hz).map((gain, k) =>
      Math.abs(gain - Number(hz[k] <= 1000)),
    );
    expect(Math.max(...errors.slice(0, 401)) / Math.max(...errors.slice(401))).toBeCloseTo(1, 2);
  });

  // The orders are those of SciPy's buttord, cheb1ord, cheb2ord and ellipord, and the first at which its remez fits.
  it.each([
    ['butter', 19],
    ['cheby1', 9],
    ['cheby2', 9],
    ['ellip', 6],
    ['firpm', 77],
  ])('meet a mask with %s at the order %i', (family, order) => {
    const text = `design('${family}', 3000, 4500, 0.5, 60)`;
    const pass = gainsOf(text, between(0, 3000));
    expect(coefficients(parseSystem(text)).b).toHaveLength(order + 1);
    expect(decibels(Math.max(...pass) / Math.min(...pass))).toBeLessThan(0.5 + 1e-6);
    expect(decibels(Math.max(...gainsOf(text, between(4500, 24000, 3000))))).toBeLessThan(-60 + 1e-6);
  });

  it.each([
    ["design('ellip', 1000, 1000, 1, 60)", /pass band and the stop band/],
    ["design('butter', 1000, 1001, 0.1, 100)", /order/],
    ["design('firpm', 1000, 1001, 0.5, 60)", /taps|order/],
    ['ellip(4, 3, 2, 1000)', /ripple/],
    ['butter(4, [3000 300])', /edge|rise|order/],
    ['firpm(200, [0 2000 2600 5000 9000 24000], [0 0 1 1 0 0])', /converge/],
  ])('refuse %s', (text, cause) => {
    expect(() => parseSystem(text)).toThrow(InputError);
    expect(() => parseSystem(text)).toThrow(cause);
  });
});

describe('a design in Hz', () => {
  const leftOf1kHz = (filter) => {
    const output = new Float32Array(44100);
    filter.process([tone(44100, 1000, 1, 44100)], [output]);
    return amplitudeAt(output.subarray(22050), 1000, 44100);
  };

  it('keeps its frequency in a filter of another rate, also when it is set later', () => {
    const options = { channels: 1, sampleRate: 44100 };
    expect(leftOf1kHz(createFilter(parseSystem('notch(1000, 30)'), options))).toBeLessThan(1e-5);
    const filter = createFilter(parseSystem('1'), options);
    filter.setSystem(parseSystem('notch(1000, 30)'));
    expect(leftOf1kHz(filter)).toBeLessThan(1e-5);
  });

  it('keeps its coefficients if it was given a rate', () => {
    const system = parseSystem('notch(1000, 30)', { sampleRate: 48000 });
    expect(leftOf1kHz(createFilter(system, { channels: 1, sampleRate: 44100 }))).toBeGreaterThan(0.9);
  });
});

describe('completion', () => {
  it('offers only functions that the notation has', () => {
    expect(SIGNATURES.filter(({ name }) => !DESIGNS.has(name) && !SYSTEM_FUNCTIONS.has(name))).toEqual([]);
  });

  it('completes the word before the caret, but not in a comment or for a name of one’s own', () => {
    const names = (text) => completionsAt(text, text.length).options.map(({ name }) => name);
    expect(names('2 fir')).toEqual(['fir1', 'firls', 'firpm']);
    expect(names('1 % fir')).toEqual([]);
    expect(names('low = 1\nH = low')).toEqual([]);
  });

  it('knows the argument that the caret is in', () => {
    const text = 'quantize(ellip(4, 1, 60, [300, 3400]), ';
    expect(callAt(text, text.indexOf('3400'))).toMatchObject({ signature: { name: 'ellip' }, argument: 3 });
    expect(callAt(text, text.length)).toMatchObject({ signature: { name: 'quantize' }, argument: 1 });
  });
});

// Every public function that takes a System, with every kind of transform that the public type stands for.
import { describe, expect, it, vi } from 'vitest';
import * as hearz from '../../../src/index.ts';
import { inputErrorOf } from '../../support/expectations.ts';

// Node has no Web Audio. All that happens before the worklet is created runs as it does in a browser.
vi.mock('../../../src/worklets/create-node.ts', async (original) => ({
  ...(await original()),
  createProcessorNode: async () => ({
    control: { setProgram: async () => {} },
    started: async () => {},
    failure: Promise.race([]),
  }),
}));

const { parseSystem, transform } = hearz;
const NOT_RATIONAL = 'This needs a ratio of polynomials, without exp(…) or a root of its variable.';
const NOT_IN_Z = 'This needs a system in z, not in s. Discretize it first, as the Transform setup does.';
const NOT_IN_S = 'Only a system in s can be discretized, and this one is in z.';

const CONTEXT = { sampleRate: 48000, destination: {} };
const IN_Z = parseSystem('z/(z - 0.5)');
const IN_S = parseSystem('1/(s + 1)');
const DELAYED = parseSystem('exp(-2s)/(s + 1)');
const SERIES = parseSystem('exp(1/z)');

/** Each with its family, and with its inverse transform at the times -1 and 3. */
const KINDS = [
  ['a ratio in z', IN_Z, 'z', [0, 0.125]],
  ['a ratio in z with a stated region', parseSystem('z/(z - 0.5), |z| > 0.5'), 'z', [0, 0.125]],
  ['the transform of a signal in n', transform('0.5^n u(n)'), 'z', [0, 0.125]],
  ['a ratio in s', IN_S, 's', [0, Math.exp(-3)]],
  ['a ratio in s with a stated region', parseSystem('1/(s + 1), Re(s) > -1'), 's', [0, Math.exp(-3)]],
  ['the transform of a signal in t', transform('exp(-t) u(t)'), 's', [0, Math.exp(-3)]],
  ['delays that cancel', parseSystem('exp(-s) exp(s)/(s + 1)'), 's', [0, Math.exp(-3)]],
  ['a delayed sum', DELAYED, 'delayed', [0, Math.exp(-1)]],
  ['a delayed sum with a stated region', parseSystem('exp(-2s)/(s + 1), Re(s) > -1'), 'delayed', [0, Math.exp(-1)]],
  ['the transform of a delayed signal', transform('exp(2 - t) u(t - 2)'), 'delayed', [0, Math.exp(-1)]],
  ['a power series', SERIES, 'series', [0, 1 / 6]],
  ['a power series with a stated region', parseSystem('exp(1/z), |z| > 0'), 'series', [0, 1 / 6]],
];

const near = (values) => values.map((value) => expect.closeTo(value, 12));
const taps = (system) => [...hearz.impulseResponse(system, 3)];
const sampledBy = (method) => (system) => taps(hearz.discretize(system, { period: 1, method, m: 0.5 }));

function run(filter) {
  const block = [Float32Array.of(1, 0, 0)];
  filter.process(block, block);
  return [...block[0]];
}

function runAfterChange(system) {
  const filter = hearz.createFilter(parseSystem('1'), { channels: 1 });
  filter.setSystem(system);
  return run(filter);
}

/** What each family gives. A string is the message of an InputError. */
const onlyInZ = (z) => ({ z, s: NOT_IN_Z, delayed: NOT_RATIONAL, series: NOT_RATIONAL });
const onlyRational = (z, s) => ({ z, s, delayed: NOT_RATIONAL, series: NOT_RATIONAL });
const onlyInS = (s, delayed) => ({ z: NOT_IN_S, s, delayed, series: NOT_IN_S });
const root = (re) => [{ re, im: 0, multiplicity: 1 }];
const STABLE = { verdict: 'stable', causal: true };
const DECAY = Math.exp(-1);

const FUNCTIONS = [
  ['poles', hearz.poles, onlyRational(root(0.5), root(-1))],
  ['zeros', hearz.zeros, onlyRational(root(0), [])],
  ['stability', hearz.stability, onlyRational(STABLE, STABLE)],
  [
    'stableGains',
    (system) => hearz.stableGains(system).flat(),
    onlyRational([-Infinity, -1.5, -0.5, Infinity], [-1, Infinity]),
  ],
  ['impulseResponse', taps, onlyInZ([1, 0.5, 0.25])],
  ['frequencyResponse', (system) => [...hearz.frequencyResponse(system, [0], 48000).re], onlyInZ([2])],
  ['createFilter', (system) => run(hearz.createFilter(system, { channels: 1 })), onlyInZ([1, 0.5, 0.25])],
  ['Filter.setSystem', runAfterChange, onlyInZ([1, 0.5, 0.25])],
  ['designEqualizer', (system) => taps(hearz.designEqualizer(system).equalizer), onlyInZ([1, -0.5, 0])],
  [
    'writePreset',
    (system) => taps(hearz.readPreset(Buffer.from(hearz.writePreset({ channels: [system] }, 'apo'))).channels[0]),
    onlyInZ([1, 0.5, 0.25]),
  ],
  ['discretize, sampled', sampledBy('sampled'), onlyInS(near([1, DECAY, DECAY ** 2]), near([0, 0, 1]))],
  ['discretize, zoh', sampledBy('zoh'), onlyInS(near([0, 1 - DECAY, DECAY - DECAY ** 2]), near([0, 0, 0]))],
  ['discretize, modified', sampledBy('modified'), onlyInS(near([0, DECAY ** 0.5, DECAY ** 1.5]), near([0, 0, 0]))],
  ['discretize, tustin', sampledBy('tustin'), onlyInS(near([1 / 3, 4 / 9, 4 / 27]), NOT_RATIONAL)],
];

describe.each(KINDS)('%s', (_, system, family, samples) => {
  it.each(FUNCTIONS)('in %s', (_, call, outcomes) => {
    const expected = outcomes[family];
    if (typeof expected === 'string') expect(inputErrorOf(() => call(system)).message).toBe(expected);
    else expect(call(system)).toEqual(expected);
  });

  it('in inverseTransform, with its own region and with a chosen one', () => {
    expect([-1, 3].map(hearz.inverseTransform(system).at)).toEqual(near(samples));
    const causal = () => hearz.inverseTransform(system, { through: 5 });
    if (family === 'series') expect(inputErrorOf(causal).message).toMatch(/Leave out through/);
    else expect(causal().at(3)).toBeCloseTo({ z: 0.125, s: Math.exp(-3), delayed: DECAY }[family], 12);
  });

  it('in createFilterNode and its setSystem, which reject rather than throw', async () => {
    const node = await hearz.createFilterNode(CONTEXT, IN_Z);
    const outcomes = await Promise.allSettled([hearz.createFilterNode(CONTEXT, system), node.setSystem(system)]);
    const message = onlyInZ(undefined)[family];
    const expected = message
      ? { status: 'rejected', reason: { name: 'InputError', message } }
      : { status: 'fulfilled' };
    expect(outcomes).toMatchObject([expected, expected]);
  });
});

it.each([
  [() => hearz.impulseResponse(SERIES, -1), /The length/],
  [() => hearz.frequencyResponse(SERIES, [0], -1), /ratio of polynomials/],
  [() => hearz.createFilter(SERIES, { channels: 0 }), /number of channels/],
  [() => hearz.createFilter(SERIES, { channels: 1, sampleRate: 0 }), /sample rate/],
  [() => hearz.writePreset({ channels: [SERIES] }, 'wav'), /The format/],
  [() => hearz.writePreset({ channels: [SERIES, SERIES, SERIES] }, 'apo'), /one channel or two/],
  [() => hearz.writePreset({ channels: [IN_S, SERIES] }, 'apo'), /in z, not in s/],
  [() => hearz.discretize(DELAYED, { period: 0, method: 'tustin' }), /The period/],
])('reports the first of two mistakes (%#)', (call, message) => expect(inputErrorOf(call).message).toMatch(message));

it('writes the bands of a preset that it has read as bands', () => {
  const preset = hearz.readPreset(Buffer.from('Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 1.4'));
  expect(hearz.writePreset(preset, 'apo')).toMatch(/PK Fc 100 Hz/);
});

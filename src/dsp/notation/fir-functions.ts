import { amplitudeOf, checkOrder, type WeightedBand, weightedBands } from '../design/bands.ts';
import { equirippleTaps } from '../design/equiripple.ts';
import { leastSquaresTaps } from '../design/least-squares.ts';
import { WINDOWS, windowedTaps } from '../design/windowed.ts';
import { MAX_FIR_DESIGN_ORDER } from '../limits.ts';
import { fromDoubles } from '../system/designs.ts';
import type { Call, SystemFunction } from './call.ts';
import { asNumbers, asWindow, isType, readEdges, readHz, windowWord } from './design-arguments.ts';
import { asNumber } from './values.ts';

/** A gap between bands that rises this far above all of them is reported. */
const MAX_OVERSHOOT = 1.2;

const readOrder = (call: Call): number =>
  call.read(0, (value) => {
    checkOrder(asNumber(value), MAX_FIR_DESIGN_ORDER);
    return asNumber(value);
  });

const fir1: SystemFunction = {
  parameters: ['order', 'hz', "'high'?", 'window?'],
  build(call) {
    const hasType = call.args.length > 3 || (call.args.length > 2 && isType(call.args[2]));
    const edges = readEdges(call, 1, hasType);
    const asked = readOrder(call);
    const order = asked + (edges.type === 'high' || edges.type === 'stop' ? asked % 2 : 0);
    if (order > asked)
      call.addNotice(`An odd order has no gain at half the sample rate, so it was raised to ${order}.`);
    const index = hasType ? 3 : 2;
    const window = call.args[index] ? call.read(index, (value) => asWindow(value, order + 1)) : WINDOWS.hamming;
    return fromDoubles(windowedTaps(order, edges, window, call.sampleRate));
  },
};

/** Nothing limits the gain between the bands, and an optimal filter may use that. */
function noteOvershoot(call: Call, taps: number[], bands: WeightedBand[]): void {
  const gains = Array.from({ length: 2 * taps.length + 1 }, (_, k) =>
    Math.abs(amplitudeOf(taps, (Math.PI * k) / (2 * taps.length))),
  );
  const peak = Math.max(...gains);
  const radians = (Math.PI * gains.indexOf(peak)) / (2 * taps.length);
  const isInGap = bands.every(({ from, to }) => radians < from || radians > to);
  if (isInGap && peak > MAX_OVERSHOOT * Math.max(...bands.flatMap((band) => band.gains.map(Math.abs))))
    call.addNotice(
      `Outside the bands, the gain rises to ${Math.round(20 * Math.log10(peak))} dB near ${Math.round((radians * call.sampleRate) / (2 * Math.PI))} Hz. Narrow that gap.`,
    );
}

const byBands = (design: (order: number, bands: WeightedBand[]) => number[]): SystemFunction => ({
  parameters: ['order', 'edges', 'gains', 'weights?'],
  build(call) {
    const weights = call.args[3] && call.read(3, asNumbers);
    const bands = weightedBands(readHz(call, 1), call.read(2, asNumbers), weights, call.sampleRate);
    const taps = design(readOrder(call), bands);
    noteOvershoot(call, taps, bands);
    return fromDoubles(taps);
  },
});

const kaiser: SystemFunction = {
  parameters: ['length?', 'beta'],
  build(call) {
    const [first, second] = call.args.map((_, k) => call.read(k, asNumber));
    return second === undefined ? windowWord('kaiser', 0, first) : windowWord('kaiser', first, second);
  },
};

export const FIR_FUNCTIONS: [string, SystemFunction][] = [
  ['fir1', fir1],
  ['firls', byBands(leastSquaresTaps)],
  ['firpm', byBands((order, bands) => equirippleTaps(order, bands).taps)],
  ['kaiser', kaiser],
  ...Object.keys(WINDOWS).map((name): [string, SystemFunction] => [
    name,
    { parameters: ['length?'], build: (call) => windowWord(name, call.args[0] && call.read(0, asNumber)) },
  ]),
];

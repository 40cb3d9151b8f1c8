import { InputError } from '../input-error.ts';
import { MAX_DESIGN_ORDER, MAX_FIR_DESIGN_ORDER } from '../limits.ts';
import { fromDoubles } from '../system/designs.ts';
import type { System } from '../system/system.ts';
import { checkEdges, type WeightedBand } from './bands.ts';
import { butterworth, butterworthOrder } from './butterworth.ts';
import { chebyshev1, chebyshev2, chebyshevOrder } from './chebyshev.ts';
import { elliptic, ellipticOrder } from './elliptic.ts';
import { equirippleTaps, type Point } from './equiripple.ts';
import { fromWarped, warped } from './iir.ts';
import { rippleFactor, stretched } from './prototype.ts';
import { bandsOf, type Specification, typeOf } from './specification.ts';

export interface Designed {
  system: System;
  /** Of the whole filter, which for a band is twice that of its prototype. */
  order: number;
}

const MAX_STOP_DB = 250;
const ORDERS = { butter: butterworthOrder, cheby1: chebyshevOrder, cheby2: chebyshevOrder, ellip: ellipticOrder };

const tooHigh = (order: number, most: number): InputError =>
  new InputError(
    `This needs an order of about ${Number(order.toPrecision(3))}, and the limit is ${most}. Widen the transition band, or ease the levels.`,
  );

function check(specification: Specification, sampleRate: number): void {
  const { passHz, stopHz, rippleDb, stopDb } = specification;
  const type = typeOf(specification);
  for (const hz of [passHz, stopHz]) checkEdges({ type, hz }, sampleRate);
  const [outer, inner] = type === 'pass' ? [stopHz, passHz] : [passHz, stopHz];
  if (outer.length === 1 ? outer[0] === inner[0] : !(outer[0] < inner[0] && inner[1] < outer[1]))
    throw new InputError('The pass band and the stop band must leave a gap between them, on each side.');
  if (!(rippleDb > 0 && stopDb > rippleDb && stopDb <= MAX_STOP_DB))
    throw new InputError(`The ripple must be above 0 dB, and the stop band deeper than that, up to ${MAX_STOP_DB} dB.`);
}

/** The pass band is met exactly, and what the whole order leaves over goes to the stop band or the transition. */
function leastIir(specification: Specification, family: keyof typeof ORDERS, sampleRate: number): Designed {
  const { rippleDb, stopDb } = specification;
  const type = typeOf(specification);
  const [pass, stop] = [specification.passHz, specification.stopHz].map((edges) =>
    edges.map((hz) => warped(hz, sampleRate)),
  );
  // A band stop is geometrically symmetric, and does best when it is centred on its stop band.
  const square = stop[0] * stop[1];
  const edges = type === 'stop' ? [Math.max(pass[0], square / pass[1]), Math.min(pass[1], square / pass[0])] : pass;
  const [low, high] = edges;
  const inPrototype = stop.map((edge) =>
    high === undefined ? edge / low : Math.abs(edge * edge - low * high) / (edge * (high - low)),
  );
  const selectivity = Math.min(...inPrototype.map((ratio) => (type === 'low' || type === 'pass' ? ratio : 1 / ratio)));
  const discrimination = rippleFactor(stopDb) / rippleFactor(rippleDb);
  const order = Math.max(1, Math.ceil(ORDERS[family](selectivity, discrimination) - 1e-9));
  if (!(order <= MAX_DESIGN_ORDER)) throw tooHigh(order, MAX_DESIGN_ORDER);
  const prototype = {
    butter: () => stretched(butterworth(order), rippleFactor(rippleDb) ** (-1 / order)),
    cheby1: () => chebyshev1(order, rippleDb),
    cheby2: () => stretched(chebyshev2(order, stopDb), Math.cosh(Math.acosh(discrimination) / order)),
    ellip: () => elliptic(order, rippleDb, stopDb),
  }[family]();
  return { system: fromWarped(prototype, type, edges), order: order * edges.length };
}

/** The weights make an error of one the limit. All gaps are as narrow as the narrowest, since a wider one can peak. */
function firBands(specification: Specification, sampleRate: number): { bands: WeightedBand[]; gap: number } {
  const toRadians = (2 * Math.PI) / sampleRate;
  const asked = bandsOf(specification, sampleRate);
  const gapHz = Math.min(...asked.slice(1).map(({ fromHz }, k) => fromHz - asked[k].toHz));
  const ripple = Math.tanh((specification.rippleDb * Math.LN10) / 40);
  const bands = asked.map(
    ({ fromHz, toHz, passes }, k): WeightedBand => ({
      from: toRadians * (passes || k === 0 ? fromHz : asked[k - 1].toHz + gapHz),
      to: toRadians * (passes || !asked[k + 1] ? toHz : asked[k + 1].fromHz - gapHz),
      gains: passes ? [1, 1] : [0, 0],
      weight: passes ? 1 / ripple : 10 ** (specification.stopDb / 20),
    }),
  );
  return { bands, gap: gapHz * toRadians };
}

/** From Kaiser's estimate, each design's error says how far to move. Among even or odd orders, it only falls. */
function leastFir(specification: Specification, sampleRate: number): Designed {
  const { bands, gap } = firBands(specification, sampleRate);
  const dbPerOrder = 2.32 * gap;
  const estimate = (10 * Math.log10(bands[0].weight * bands[1].weight) - 13) / dbPerOrder;
  if (estimate > 1.2 * MAX_FIR_DESIGN_ORDER) throw tooHigh(estimate, MAX_FIR_DESIGN_ORDER);
  let best: number[] | undefined;
  let near: Point[] | undefined;
  let failing = 0;
  let order = Math.min(MAX_FIR_DESIGN_ORDER, Math.max(2, 2 * Math.round(estimate / 2)));
  const attempt = (tried: number) => {
    const { taps, deviation, reference } = equirippleTaps(tried, bands, near);
    near = reference;
    if (deviation <= 1) best = taps;
    return deviation;
  };
  while (failing + 2 < (best?.length ?? Infinity) - 1) {
    const deviation = attempt(order);
    const guess = order + (20 * Math.log10(deviation)) / dbPerOrder;
    if (deviation > 1) failing = order;
    if (failing >= MAX_FIR_DESIGN_ORDER) throw tooHigh(guess + 1, MAX_FIR_DESIGN_ORDER);
    order = Math.min(
      MAX_FIR_DESIGN_ORDER,
      (best?.length ?? Infinity) - 3,
      Math.max(failing + 2, 2 * Math.ceil(guess / 2)),
    );
  }
  // An odd order has a zero at the Nyquist frequency, so it serves only where that is stopped.
  if (bands[bands.length - 1].gains[0] === 0) for (let odd = failing + 1; odd > 0 && attempt(odd) <= 1; ) odd -= 2;
  const taps = best as number[];
  return { system: fromDoubles(taps), order: taps.length - 1 };
}

/** The filter of least order within the mask. */
export function designToMask(specification: Specification, sampleRate: number): Designed {
  check(specification, sampleRate);
  const { family } = specification;
  return family === 'firpm' ? leastFir(specification, sampleRate) : leastIir(specification, family, sampleRate);
}

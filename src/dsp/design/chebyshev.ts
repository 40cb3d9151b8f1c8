import { onEllipse, type Prototype, rippleFactor } from './prototype.ts';

function ellipseOf(order: number, epsilon: number) {
  const mu = Math.asinh(1 / epsilon) / order;
  return onEllipse(order, Math.sinh(mu), Math.cosh(mu));
}

/** Equal ripple up to the edge. An even order starts at the bottom of it. */
export const chebyshev1 = (order: number, rippleDb: number): Prototype => ({
  poles: ellipseOf(order, rippleFactor(rippleDb)),
  zeros: [],
  dcGain: order % 2 === 0 ? 10 ** (-rippleDb / 20) : 1,
});

/** Equal ripple from the edge on. Its poles are the reciprocals of the first kind's. */
export const chebyshev2 = (order: number, stopDb: number): Prototype => ({
  poles: ellipseOf(order, 1 / rippleFactor(stopDb)).map(({ re, im }) => ({
    re: re / (re * re + im * im),
    im: im / (re * re + im * im),
  })),
  zeros: onEllipse(order, 1, 1).flatMap(({ im }) => (im > 0 ? 1 / im : [])),
  dcGain: 1,
});

export const chebyshevOrder = (selectivity: number, discrimination: number): number =>
  Math.acosh(discrimination) / Math.acosh(selectivity);

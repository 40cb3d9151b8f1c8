import type { Complex } from '../algebra/complex.ts';

/** An analogue low pass with its edge at 1 rad/s. Of each conjugate pair, only the upper root is listed. */
export interface Prototype {
  /** The real pole of an odd order comes last. */
  poles: Complex[];
  /** The frequencies of the zeros on the imaginary axis. Each belongs with the pole of the same index. */
  zeros: number[];
  dcGain: number;
}

/** ε, for a gain of 1/√(1 + ε²) that is `db` below one. */
export const rippleFactor = (db: number): number => Math.sqrt(Math.expm1((db * Math.LN10) / 10));

/** The poles -a · sin θ + j · b · cos θ on an ellipse, at θ = π(2k + 1)/(2·order). */
export const onEllipse = (order: number, realAxis: number, imaginaryAxis: number): Complex[] =>
  Array.from({ length: Math.ceil(order / 2) }, (_, k) => {
    const theta = (Math.PI * (2 * k + 1)) / (2 * order);
    return { re: -realAxis * Math.sin(theta), im: 2 * k + 1 === order ? 0 : imaginaryAxis * Math.cos(theta) };
  });

/** The same filter with its edge at `edge` rad/s. */
export const stretched = ({ poles, zeros, dcGain }: Prototype, edge: number): Prototype => ({
  poles: poles.map(({ re, im }) => ({ re: re * edge, im: im * edge })),
  zeros: zeros.map((zero) => zero * edge),
  dcGain,
});

export function magnitudeAt({ poles, zeros, dcGain }: Prototype, frequency: number): number {
  return poles.reduce((gain, { re, im }, k) => {
    const fromZero = k < zeros.length ? Math.abs(1 - (frequency / zeros[k]) ** 2) : 1;
    const share = (at: number) => Math.hypot(re, im) / Math.hypot(re, frequency - at);
    return gain * fromZero * share(im) * (im === 0 ? 1 : share(-im));
  }, dcGain);
}

import { onEllipse, type Prototype } from './prototype.ts';

/** Maximally flat, and 3 dB down at the edge. */
export const butterworth = (order: number): Prototype => ({ poles: onEllipse(order, 1, 1), zeros: [], dcGain: 1 });

/** `selectivity` is the stop band's edge over the pass band's, and `discrimination` the ratio of their ε. */
export const butterworthOrder = (selectivity: number, discrimination: number): number =>
  Math.log(discrimination) / Math.log(selectivity);

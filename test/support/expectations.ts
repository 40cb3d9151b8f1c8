import { expect } from 'vitest';
import { InputError } from '../../src/index.ts';

export const SEEDED = { seed: 20261221, numRuns: 150 };

/** Element by element, to `tolerance` of the largest expected value. */
export function expectClose(got, want, tolerance) {
  expect(got.length).toBe(want.length);
  const scale = Math.max(...Array.from(want, Math.abs), Number.MIN_VALUE);
  const worst = Math.max(0, ...Array.from(want, (value, k) => Math.abs(got[k] - value)));
  expect(worst / scale).toBeLessThanOrEqual(tolerance);
}

/** `want` holds [re, im, multiplicity]. */
export function expectRoots(got, want, tolerance = 1e-14) {
  expect(got.length).toBe(want.length);
  for (const [re, im, multiplicity = 1] of want) {
    const gap = (root) => Math.hypot(root.re - re, root.im - im);
    const [nearest] = got.toSorted((a, b) => gap(a) - gap(b));
    expect(gap(nearest)).toBeLessThanOrEqual(tolerance);
    expect(nearest.multiplicity).toBe(multiplicity);
  }
}

export function inputErrorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('It was accepted.');
}

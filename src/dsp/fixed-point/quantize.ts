import { InputError } from '../input-error.ts';
import { MAX_DENSE_ORDER } from '../limits.ts';
import type { System } from '../system/system.ts';
import { cascadeForm, directForm, type Factored, type Form, systemOfRatios } from './sections.ts';

const MAX_BITS = 52;

/** To the nearest multiple of 2^-bits. Halves go away from zero, so that a coefficient and its negative round alike. */
export const rounded = (value: number, bits: number): number =>
  (Math.sign(value) * Math.round(Math.abs(value) * 2 ** bits)) / 2 ** bits + 0;

/**
 * The monic polynomials are rounded, and the gain stays apart. A FIR in direct form has its taps rounded as they are,
 * since its first tap may be next to nothing.
 */
export function roundedForm(system: System, bits: number, form: Form): Factored {
  if (!Number.isInteger(bits) || bits < 1 || bits > MAX_BITS)
    throw new InputError(`The fractional bits must be a whole number from 1 to ${MAX_BITS}, not ${bits}.`);
  const { gain, ratios } = form === 'direct' ? directForm(system) : cascadeForm(system);
  const round = (list: number[]) => list.map((value) => rounded(value, bits));
  const [{ b, a }] = ratios;
  if (form === 'direct' && a.length === 1) return { gain: 1, ratios: [{ b: round(b.map((tap) => gain * tap)), a }] };
  if (a.length > MAX_DENSE_ORDER + 1 && a.filter(Boolean).length > 2)
    throw new InputError(`The order of a direct form is limited to ${MAX_DENSE_ORDER}.`);
  return { gain, ratios: ratios.map((ratio) => ({ b: round(ratio.b), a: round(ratio.a) })) };
}

export function quantize(system: System, bits: number, form: Form): System {
  const { gain, ratios } = roundedForm(system, bits, form);
  return systemOfRatios(ratios, gain);
}

import { MAX_DENSE_ORDER } from '../limits.ts';
import { assess } from '../system/stability.ts';
import type { System } from '../system/system.ts';
import { largestDeviation } from './scaling.ts';
import { cascadeForm, directForm, type Ratio, systemOfRatios } from './sections.ts';

export interface Coefficients extends Ratio {
  /** Rows of b0 b1 b2 1 a1 a2. It is found when it is first read, and throws above the order 1024. */
  readonly sos: number[][];
  /** Says so where `b` and `a`, being doubles, are no longer this filter. */
  readonly warnings: string[];
}

/** A gain that is off by this share of the peak, about 0.1 dB, makes another filter. */
const MAX_DEVIATION = 0.01;

/** How rounded coefficients spoil a system, as the end of a sentence. Undefined if they do not. */
export function damageTo(system: System, rounded: Ratio[]): string | undefined {
  if (rounded.some(({ a }) => a.length > MAX_DENSE_ORDER + 1)) return undefined;
  const got = systemOfRatios(rounded);
  const { verdict } = assess(got);
  if (verdict !== 'stable' && verdict !== assess(system).verdict) return `this filter is ${verdict}`;
  const deviation = largestDeviation(system, got);
  return deviation > MAX_DEVIATION
    ? `the gain is off by up to ${Number((100 * deviation).toPrecision(2))} % of its peak`
    : undefined;
}

export function coefficients(system: System): Coefficients {
  const { gain, ratios } = directForm(system);
  const [{ b: monic, a }] = ratios;
  const b = monic.map((c) => c * gain + 0);
  let sos: number[][] | undefined;
  return {
    b,
    a,
    get sos() {
      // The gain goes into the first section, unless it is so small that a float would lose it.
      const sections = sos ? [] : cascadeForm(system).ratios;
      const share = Math.abs(gain) < 2 ** -100 && gain !== 0 ? Math.abs(gain) ** (1 / sections.length) : 1;
      sos ??= sections.map((section, k) => [
        ...section.b.map((c) => c * (k === 0 ? gain / share ** (sections.length - 1) : share) + 0),
        ...section.a,
      ]);
      return sos;
    },
    get warnings() {
      const damage = a.length > 3 ? damageTo(system, [{ b, a }]) : undefined;
      return damage ? [`As b and a in doubles, ${damage}. Use the second-order sections.`] : [];
    },
  };
}

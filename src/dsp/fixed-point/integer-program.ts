import { compile } from '../filter/compile.ts';
import { timeLength } from '../filter/curves.ts';
import { planImpulse } from '../filter/impulse-response.ts';
import { InputError } from '../input-error.ts';
import { diagnose } from '../system/diagnosis.ts';
import { dcGain } from '../system/gains.ts';
import { type Arithmetic, type IntegerProgram, type IntegerSection, MANTISSA_BITS } from './integer-filter.ts';
import { sectionGains } from './scaling.ts';
import { type Factored, type Ratio, systemOfRatios } from './sections.ts';

/** Multiplications for one sample. With its reference, this many take about a tenth of a core at 48 kHz. */
export const MAX_PRODUCTS = 520;
const ACCUMULATOR_BITS = 53;

/** `rounded` has coefficients of `bits` fractional bits already. */
export function integerProgram(rounded: Factored, arithmetic: Arithmetic): IntegerProgram {
  if (rounded.ratios.reduce((count, { b, a }) => count + b.length + a.length, 0) > MAX_PRODUCTS)
    throw new InputError(`The fixed-point processor is limited to ${MAX_PRODUCTS} coefficients.`);
  const one = 2 ** arithmetic.bits;
  const gains = sectionGains(rounded);
  const sections = rounded.ratios.map(({ b, a }, k): IntegerSection => {
    const size = (list: number[]) => list.reduce((sum, c) => sum + Math.abs(c), 0);
    if ((size(b) * Math.max(1, Math.abs(gains[k])) + size(a)) * one * one >= 2 ** ACCUMULATOR_BITS)
      throw new InputError(
        `These coefficients could overflow the accumulator of ${ACCUMULATOR_BITS + 1} bits. Take fewer bits, or the cascade.`,
      );
    const shift = gains[k] === 0 ? 0 : MANTISSA_BITS - 1 - Math.floor(Math.log2(Math.abs(gains[k])));
    return {
      b: b.map((c) => c * one),
      a: a.slice(1).map((c) => c * one),
      mantissa: Math.round(gains[k] * 2 ** shift),
      shift,
    };
  });
  return { ...arithmetic, sections };
}

export function ratiosOf({ bits, sections }: IntegerProgram): Ratio[] {
  return sections.map(({ b, a, mantissa, shift }) => ({
    b: b.map((c) => c * mantissa * 2 ** -(shift + bits)),
    a: [1, ...a.map((c) => c / 2 ** bits)],
  }));
}

/**
 * The power of the round-off noise at the output, relative to full scale, by the usual model: the converter and each
 * section add white noise of q²/12, and truncation an offset of -q/2. It fails for overflow, and for a signal of few steps.
 */
export function predictedNoisePower(program: IntegerProgram): number {
  const ratios = ratiosOf(program);
  const step = 2 ** -program.bits;
  const whole = systemOfRatios(ratios);
  const length = 4 * timeLength(compile(whole), diagnose(whole).radius);
  const paths = ratios.map(({ a }, k) => systemOfRatios([{ b: [1], a }, ...ratios.slice(k + 1)]));
  const energy = [whole, ...paths].reduce(
    (sum, path) => sum + planImpulse(compile(path), length).reduce((own, h) => own + h * h, 0),
    0,
  );
  const offset = program.rounding === 'truncate' ? (step / 2) * paths.reduce((sum, path) => sum + dcGain(path), 0) : 0;
  return (energy * step * step) / 12 + offset * offset;
}

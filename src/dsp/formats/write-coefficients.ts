import { coefficients, damageTo } from '../fixed-point/coefficients.ts';
import { scaledSections } from '../fixed-point/scaling.ts';
import { cascadeForm } from '../fixed-point/sections.ts';
import { InputError } from '../input-error.ts';
import { firstSample } from '../system/gains.ts';
import { poles, type Root, zeros } from '../system/roots.ts';
import { assess } from '../system/stability.ts';
import type { System } from '../system/system.ts';
import { cmsis, type NumberType, plainC } from './write-c.ts';

export type CodeFormat = 'ba' | 'sos' | 'zpk' | 'c' | NumberType;

export interface Code {
  text: string;
  warnings: string[];
}

/** A longer list would stall the page, and belongs in a WAV file. */
const MAX_LISTED = 2 ** 14;
const WORDS = { c: 'floats', f32: 'floats', q15: 'Q15', q31: 'Q31' };

/** With commas and all their digits, so that MATLAB, Python and this page read them alike. */
const list = (values: (number | string)[]): string => `[${values.join(', ')}]`;
const rootList = (roots: Root[]): string =>
  list(
    roots.flatMap(({ re, im, multiplicity }) =>
      new Array<string>(multiplicity).fill(im === 0 ? `${re}` : `${re}${im < 0 ? '-' : '+'}${Math.abs(im)}j`),
    ),
  );

export function writeCoefficients(system: System, format: CodeFormat, sampleRate: number): Code {
  const all = coefficients(system);
  const { b, a } = all;
  if (b.length + a.length > MAX_LISTED)
    throw new InputError(`This has more than ${MAX_LISTED} coefficients. Export it as an impulse response instead.`);
  const unstable = assess(system).verdict === 'unstable' ? ['This filter is unstable.'] : [];
  if (format === 'ba') return { text: `b = ${list(b)}\na = ${list(a)}\n`, warnings: [...unstable, ...all.warnings] };
  if (format === 'sos')
    return { text: `sos = [\n${all.sos.map((row) => `  ${list(row)}`).join(',\n')}\n]\n`, warnings: unstable };
  if (format === 'zpk')
    return {
      text: `z = ${rootList(zeros(system))}\np = ${rootList(poles(system))}\nk = ${firstSample(system)}\n`,
      warnings: unstable,
    };
  const isFir = a.length === 1;
  const ratios = isFir ? [{ b, a }] : scaledSections(cascadeForm(system));
  const { text, held, missingShift } =
    format === 'c' ? plainC(ratios, isFir, sampleRate) : cmsis(ratios, isFir, format, sampleRate);
  const damage = damageTo(system, held);
  const warnings = [
    ...unstable,
    ...(damage
      ? [
          `With its coefficients in ${WORDS[format]}, ${damage}.${format === 'q31' ? '' : ' Q31 holds them more finely.'}`,
        ]
      : []),
    ...(missingShift ? [`The taps do not fit, so the output is ${2 ** missingShift} times too low.`] : []),
  ];
  return { text, warnings };
}

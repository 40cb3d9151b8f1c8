import type { FilterType } from './bands.ts';

export const FAMILIES = ['butter', 'cheby1', 'cheby2', 'ellip', 'firpm'] as const;

/** A tolerance mask. Each list has one edge for a low or high pass, and two for a band pass or band stop. */
export interface Specification {
  family: (typeof FAMILIES)[number];
  passHz: number[];
  stopHz: number[];
  /** From the top of the pass band's ripple to its bottom. */
  rippleDb: number;
  stopDb: number;
}

export function typeOf({ passHz, stopHz }: Pick<Specification, 'passHz' | 'stopHz'>): FilterType {
  if (passHz.length === 1) return passHz[0] < stopHz[0] ? 'low' : 'high';
  return passHz[0] > stopHz[0] ? 'pass' : 'stop';
}

/** The bands from DC to the Nyquist frequency, without the transitions between them. */
export function bandsOf(
  specification: Specification,
  sampleRate: number,
): { fromHz: number; toHz: number; passes: boolean }[] {
  const edges = [0, ...[...specification.passHz, ...specification.stopHz].sort((a, b) => a - b), sampleRate / 2];
  const startsPassing = ['low', 'stop'].includes(typeOf(specification));
  return Array.from({ length: edges.length / 2 }, (_, k) => ({
    fromHz: edges[2 * k],
    toHz: edges[2 * k + 1],
    passes: (k % 2 === 0) === startsPassing,
  }));
}

/** The lowest and the highest gain of the pass band. A FIR ripples round 0 dB, and an IIR below it. */
export function passLimitsDb({ family, rippleDb }: Specification): [number, number] {
  const ripple = Math.tanh((rippleDb * Math.LN10) / 40);
  return family === 'firpm' ? [20 * Math.log10(1 - ripple), 20 * Math.log10(1 + ripple)] : [-rippleDb, 0];
}

export function designText({ family, passHz, stopHz, rippleDb, stopDb }: Specification): string {
  const list = (hz: number[]) => (hz.length > 1 ? `[${hz.join(' ')}]` : hz[0]);
  return `design('${family}', ${list(passHz)}, ${list(stopHz)}, ${rippleDb}, ${stopDb})`;
}

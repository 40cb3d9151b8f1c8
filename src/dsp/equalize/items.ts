import type { Band } from '../system/band.ts';

export interface Curve {
  hz: number[];
  db: number[];
}

export type Effect =
  | ({ kind: 'band' } & Band)
  | { kind: 'gain'; gainDb: number }
  | { kind: 'delay'; ms: number }
  | { kind: 'coefficients'; b: number[]; a: number[] }
  | ({ kind: 'graphic' } & Curve);

export type Ear = 'left' | 'right';

/** One line of an equalizer. */
export type Item = Effect & { on: boolean; side: Ear | 'both' };

export const MAX_ITEMS = 256;
export const MAX_GAIN_DB = 120;

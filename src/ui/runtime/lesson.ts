// What the step of a lab puts on the setup that is showing. The labs write these, and the setups' widgets read them.
import { signal } from '@preact/signals';
import type { HideablePart, Run } from './measure.ts';

/** From `fromHz` to `toHz` the gain must lie between the two levels. Either may be infinite. */
export interface MaskBand {
  fromHz: number;
  toHz: number;
  lowDb: number;
  highDb: number;
}

/** The run that a check judges, with the figure that it takes from it. */
export interface CheckedRun extends Run {
  /** The name of the setup that it simulates. */
  setup: string;
  figure: string;
  bounds: [number, number];
  /** It is of earlier settings, and the next is being worked out. */
  isStale?: boolean;
}

export const hiddenParts = signal<readonly HideablePart[]>([]);
export const labMask = signal<readonly MaskBand[]>([]);
export const checkedRun = signal<CheckedRun | undefined>(undefined);

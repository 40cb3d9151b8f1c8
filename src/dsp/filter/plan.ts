/** gain · (1 + b1·z⁻¹ + b2·z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²). Leading ones save the kernel a multiplication. */
export interface Section {
  gain: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

/** Σ gains[k] · z^-delays[k], in ascending delays. */
export interface Taps {
  delays: number[];
  gains: number[];
}

export type Stage =
  | { kind: 'biquads'; sections: Section[] }
  | ({ kind: 'taps' } & Taps)
  /** Divides by its taps, the first of which is 1 at no delay. */
  | ({ kind: 'recursion' } & Taps)
  | { kind: 'convolution'; taps: Float64Array }
  | { kind: 'parallel'; branches: Plan[] };

/** A system as the stages that compute it: plain data, which can be shown, tested and posted to a worklet. */
export interface Plan {
  gain: number;
  stages: Stage[];
  /** Samples by which the system runs ahead of these stages. Above zero only if it is not causal. */
  advance: number;
}

/** Every stage, those in branches included. */
export const stagesOf = (plan: Plan): Stage[] =>
  plan.stages.flatMap((stage) => (stage.kind === 'parallel' ? [stage, ...stage.branches.flatMap(stagesOf)] : stage));

/** The longest way through the plan, in samples, if feedback is taken only once. */
export function spanOf(plan: Plan): number {
  const span = (stage: Stage): number => {
    if (stage.kind === 'biquads') return 2 * stage.sections.length;
    if (stage.kind === 'convolution') return stage.taps.length - 1;
    return stage.kind === 'parallel' ? Math.max(...stage.branches.map(spanOf)) : stage.delays[stage.delays.length - 1];
  };
  return plan.stages.reduce((total, stage) => total + span(stage), 0);
}

function sameData(a: unknown, b: unknown): boolean {
  if (a instanceof Float64Array && b instanceof Float64Array) {
    return a.length === b.length && a.every((value, index) => value === b[index]);
  }
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const [first, second] = [Object.values(a), Object.values(b)];
  return first.length === second.length && first.every((value, index) => sameData(value, second[index]));
}

export const samePlan: (a: Plan, b: Plan) => boolean = sameData;

/** Slips that many questions invite, each with the ratio of the wrong answer to the right one. */
const SLIPS: [ratio: number, advice: string][] = [
  [-1, 'Check the sign.'],
  [180 / Math.PI, 'It is off by the factor between degrees and radians.'],
  [2 * Math.PI, 'It is off by a factor of 2π, as between cycles and radians.'],
  [1000, 'It is off by a factor of 1000. Check the unit.'],
  [100, 'It is off by a factor of 100, as between a share and a percentage.'],
  [2, 'It is off by a factor of two.'],
];
const TOLERANCE = 0.01;

/** For a wrong number that the lab has no sentence for. */
export const adviceOnNumber = (answer: number, right: number): string | undefined =>
  SLIPS.find(([ratio]) =>
    [ratio, 1 / ratio].some((factor) => Math.abs(answer / (factor * right) - 1) < TOLERANCE),
  )?.[1];

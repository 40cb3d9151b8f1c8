/** The largest magnitude, or zero for no samples. */
export function peakOf(samples: ArrayLike<number>): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return peak;
}

/** The sum of the squares. */
export function energyOf(samples: ArrayLike<number>): number {
  let energy = 0;
  for (let n = 0; n < samples.length; n++) energy += samples[n] * samples[n];
  return energy;
}

export const rmsOf = (samples: ArrayLike<number>): number => Math.sqrt(energyOf(samples) / samples.length);

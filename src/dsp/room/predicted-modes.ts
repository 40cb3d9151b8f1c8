/** In metres a second, at 20 °C. */
export const SOUND_SPEED = 343;

export interface PredictedMode {
  frequency: number;
  /** The half waves along the length, the width and the height. */
  orders: number[];
}

/** Rayleigh's modes of a box with rigid walls, lowest first. `size` is in metres. */
export function predictedModes(size: number[], maxHz: number): PredictedMode[] {
  const [xs, ys, zs] = size.map((metres) => [...new Array(Math.floor((2 * maxHz * metres) / SOUND_SPEED) + 1).keys()]);
  return xs
    .flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])))
    .map((orders) => ({ orders, frequency: (SOUND_SPEED / 2) * Math.hypot(...orders.map((n, k) => n / size[k])) }))
    .filter(({ frequency }) => frequency > 0 && frequency <= maxHz)
    .sort((a, b) => a.frequency - b.frequency);
}

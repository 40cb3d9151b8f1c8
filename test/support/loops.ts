import { errorDb, noise, reference } from './signals.ts';

export const LOOP_FRAMES = 2400;
/** A short stereo file. Played in a loop, it makes any stable filter's output periodic too. */
export const LOOP = [noise(LOOP_FRAMES, 1, 0.05), noise(LOOP_FRAMES, 2, 0.05)];

/** One period of what b/a settles to on a channel of the loop. */
export function steadyState(b, a, period) {
  const input = Float32Array.from({ length: 10 * LOOP_FRAMES }, (_, n) => period[n % LOOP_FRAMES]);
  return reference(b, a, input).subarray(9 * LOOP_FRAMES);
}

/** The error of a recording against a period, wherever in the period it starts. */
export function loopErrorDb(recording, period) {
  const shifted = (lag, length) => Float64Array.from({ length }, (_, n) => period[(n + lag) % LOOP_FRAMES]);
  const errors = Array.from(period, (_, lag) => errorDb(recording, shifted(lag, 200)));
  return errorDb(recording, shifted(errors.indexOf(Math.min(...errors)), recording.length));
}

// One partition of a frequency-domain Kalman filter. Here the two lanes are two filters, not two channels.
// Weights and spectra are complex, as in fft.ts; variances and powers are one vector a bin.
import { add, mul, sub } from './vectors';

/** echo += weights · far, and doubt += variance · |far|². */
export function kalmanPredict(
  echo: usize,
  doubt: usize,
  weights: usize,
  variances: usize,
  far: usize,
  bins: usize,
): void {
  for (let k: usize = 0; k < bins << 4; k += 16) {
    const farRe = v128.load(far + 2 * k);
    const farIm = v128.load(far + 2 * k, 16);
    const re = v128.load(weights + 2 * k);
    const im = v128.load(weights + 2 * k, 16);
    v128.store(echo + 2 * k, add(v128.load(echo + 2 * k), sub(mul(re, farRe), mul(im, farIm))));
    v128.store(echo + 2 * k, add(v128.load(echo + 2 * k, 16), add(mul(re, farIm), mul(im, farRe))), 16);
    const power = add(mul(farRe, farRe), mul(farIm, farIm));
    v128.store(doubt + k, add(v128.load(doubt + k), mul(v128.load(variances + k), power)));
  }
}

/** `trust` is one over the expected power of the error. The lanes' paths wander by `first` and `second` of their power. */
export function kalmanCorrect(
  weights: usize,
  variances: usize,
  far: usize,
  error: usize,
  trust: usize,
  bins: usize,
  first: f64,
  second: f64,
): void {
  const wander = f64x2.replace_lane(f64x2.splat(first), 1, second);
  for (let k: usize = 0; k < bins << 4; k += 16) {
    const farRe = v128.load(far + 2 * k);
    const farIm = v128.load(far + 2 * k, 16);
    const errorRe = v128.load(error + 2 * k);
    const errorIm = v128.load(error + 2 * k, 16);
    const variance = v128.load(variances + k);
    const step = mul(variance, v128.load(trust + k));
    const re = add(v128.load(weights + 2 * k), mul(step, add(mul(farRe, errorRe), mul(farIm, errorIm))));
    const im = add(v128.load(weights + 2 * k, 16), mul(step, sub(mul(farRe, errorIm), mul(farIm, errorRe))));
    v128.store(weights + 2 * k, re);
    v128.store(weights + 2 * k, im, 16);
    // The model says a half, as half of each window is new. Neighbouring partitions see much the same, so it is less.
    const learned = mul(mul(step, f64x2(0.35, 0.35)), add(mul(farRe, farRe), mul(farIm, farIm)));
    const kept = sub(variance, mul(variance, learned));
    v128.store(variances + k, add(kept, mul(wander, sub(add(mul(re, re), mul(im, im)), kept))));
  }
}

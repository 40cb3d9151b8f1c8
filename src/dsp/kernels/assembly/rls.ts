import { add, mul, sub } from './vectors';

/**
 * One step of Bierman's update of U·D·Uᵀ. Here a vector holds two neighbouring taps. U lies column by column, each
 * `taps` long and rounded up to even, with zeros from its diagonal down. Writes the gain, and returns its divisor.
 */
export function rlsUpdate(
  upper: usize,
  diagonal: usize,
  inputs: usize,
  gain: usize,
  taps: usize,
  kept: f64,
  doubt: f64,
): f64 {
  const stride = ((taps + 1) >> 1) << 4;
  for (let at: usize = 0; at < stride; at += 16) v128.store(gain + at, f64x2(0, 0));
  let variance = kept;
  for (let end: usize = 0, column = upper; end < taps << 3; end += 8, column += stride) {
    let sum = f64x2(0, 0);
    for (let at: usize = 0; at < end; at += 16) sum = add(sum, mul(v128.load(column + at), v128.load(inputs + at)));
    const novel = load<f64>(inputs + end) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    const own = load<f64>(diagonal + end);
    const weighted = own * novel;
    const pull = f64x2.splat(novel / variance);
    const grown = variance + novel * weighted;
    store<f64>(diagonal + end, min(doubt, (own * variance) / (grown * kept)));
    variance = grown;
    const weight = f64x2.splat(weighted);
    for (let at: usize = 0; at < end; at += 16) {
      const old = v128.load(column + at);
      const share = v128.load(gain + at);
      v128.store(column + at, sub(old, mul(pull, share)));
      v128.store(gain + at, add(share, mul(old, weight)));
    }
    store<f64>(gain + end, weighted);
  }
  return variance;
}

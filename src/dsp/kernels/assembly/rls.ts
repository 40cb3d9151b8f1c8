import { add, mul, multiplyAdd } from './vectors';

/**
 * Bierman's update of the RLS covariance P = U·D·Uᵀ for one regressor x. Writes P·x to `gain` and returns the
 * innovation variance λ + xᵀ·P·x; their quotient is the Kalman gain. No entry of D grows past `maxCovariance`.
 *
 * Here a vector holds two neighbouring taps, and two columns are updated in each sweep. So `taps` is even: a tap that
 * only pads has zero in x and in D. U is stored by columns, with zeros on and below its unit diagonal.
 */
export function rlsUpdate(
  upper: usize,
  diagonal: usize,
  regressor: usize,
  gain: usize,
  taps: usize,
  forgettingFactor: f64,
  maxCovariance: f64,
): f64 {
  const stride = taps << 3;
  let variance = forgettingFactor;
  for (let end: usize = 0, left = upper; end < stride; end += 16, left += 2 * stride) {
    const right = left + stride;
    const ownInputs = v128.load(regressor + end);
    const corner = load<f64>(right + end);
    let leftSum = f64x2(0, 0);
    let rightSum = mul(v128.load(right + end), ownInputs);
    for (let at: usize = 0; at < end; at += 16) {
      const inputs = v128.load(regressor + at);
      leftSum = multiplyAdd(v128.load(left + at), inputs, leftSum);
      rightSum = multiplyAdd(v128.load(right + at), inputs, rightSum);
    }
    const sums = add(v128.shuffle<f64>(leftSum, rightSum, 0, 2), v128.shuffle<f64>(leftSum, rightSum, 1, 3));
    const projections = add(ownInputs, sums);
    const oldDiagonal = v128.load(diagonal + end);
    const weighted = mul(oldDiagonal, projections);
    const growth = mul(projections, weighted);
    const between = variance + f64x2.extract_lane(growth, 0);
    const before = f64x2(variance, between);
    variance = between + f64x2.extract_lane(growth, 1);
    const after = mul(f64x2(between, variance), f64x2.splat(forgettingFactor));
    v128.store(diagonal + end, f64x2.pmin(f64x2.div(mul(oldDiagonal, before), after), f64x2.splat(maxCovariance)));

    const corrections = f64x2.neg(f64x2.div(projections, before));
    const leftCorrection = v128.shuffle<f64>(corrections, corrections, 0, 0);
    const rightCorrection = v128.shuffle<f64>(corrections, corrections, 1, 1);
    const leftWeight = v128.shuffle<f64>(weighted, weighted, 0, 0);
    const rightWeight = v128.shuffle<f64>(weighted, weighted, 1, 1);
    for (let at: usize = 0; at < end; at += 16) {
      const oldLeft = v128.load(left + at);
      const oldRight = v128.load(right + at);
      const oldGain = v128.load(gain + at);
      const partialGain = multiplyAdd(oldLeft, leftWeight, oldGain);
      v128.store(left + at, multiplyAdd(leftCorrection, oldGain, oldLeft));
      v128.store(right + at, multiplyAdd(rightCorrection, partialGain, oldRight));
      v128.store(gain + at, multiplyAdd(oldRight, rightWeight, partialGain));
    }
    v128.store(right + end, f64x2(corner + f64x2.extract_lane(mul(rightCorrection, leftWeight), 0), 0));
    v128.store(gain + end, multiplyAdd(f64x2(corner, 0), rightWeight, weighted));
  }
  return variance;
}

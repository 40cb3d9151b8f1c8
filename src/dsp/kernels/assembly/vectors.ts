export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c, which the build for engines with relaxed SIMD fuses into one instruction. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, c) : add(mul(a, b), c);
}

/** Flushes magnitudes below 1e-150 to zero, so that a decaying state never reaches the slow denormal range. */
export function flush(value: v128): v128 {
  return v128.andnot(value, f64x2.lt(f64x2.abs(value), f64x2(1e-150, 1e-150)));
}

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  for (let b = abs(second); b !== 0n; ) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export const lcm = (a: bigint, b: bigint): bigint => (a % b === 0n ? a : (a / gcd(a, b)) * b);

/** The number of bits, rounded up to a multiple of four. */
export const bitLength = (value: bigint): number => abs(value).toString(16).length * 4;

/** x · 2^exponent, in two steps so that the power alone does not overflow. */
export function scaleByPowerOfTwo(x: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return x * 2 ** half * 2 ** (exponent - half);
}

/** The double nearest to a ratio of integers of any size. */
export function ratioToNumber(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const top = Number(numerator);
  const bottom = Number(denominator);
  if (Number.isSafeInteger(top) && Number.isSafeInteger(bottom)) return top / bottom;
  // Most long denominators come from doubles, and are powers of two. Dividing by one is exact.
  const isPowerOfTwo = (denominator & (denominator - 1n)) === 0n;
  if (isPowerOfTwo && Number.isFinite(top) && bottom < 2 ** 1000) return top / bottom;
  // Scaled for a quotient of about 72 bits, which leaves guard bits below the 53 of a double.
  const shift = 72 - bitLength(numerator) + bitLength(denominator);
  const dividend = abs(numerator) << BigInt(Math.max(shift, 0));
  const divisor = abs(denominator) << BigInt(Math.max(-shift, 0));
  const quotient = dividend / divisor;
  // A sticky bit records a non-zero remainder, so that a quotient just above a tie is not rounded as the tie.
  const sticky = quotient * divisor === dividend ? 0n : 1n;
  return Math.sign(top) * Math.sign(bottom) * scaleByPowerOfTwo(Number(quotient | sticky), -shift);
}

/** log₂|value|, also beyond the range of a double. */
export function log2(value: bigint): number {
  const shift = Math.max(0, bitLength(value) - 64);
  return Math.log2(Number(abs(value) >> BigInt(shift))) + shift;
}

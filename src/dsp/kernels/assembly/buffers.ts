import { add, mul, sub } from './vectors';

export function clear(target: usize, bytes: usize): void {
  memory.fill(target, 0, bytes);
}

export function copy(target: usize, source: usize, frames: usize): void {
  memory.copy(target, source, frames << 4);
}

export function scaleLanes(buffer: usize, frames: usize, gains: v128): void {
  const end = buffer + (frames << 4);
  for (let at = buffer; at < end; at += 16) v128.store(at, mul(v128.load(at), gains));
}

export function scale(buffer: usize, frames: usize, gain: f64): void {
  scaleLanes(buffer, frames, f64x2.splat(gain));
}

export function addScaled(target: usize, source: usize, frames: usize, gain: f64): void {
  const factor = f64x2.splat(gain);
  for (let at: usize = 0; at < frames << 4; at += 16) {
    v128.store(target + at, add(v128.load(target + at), mul(v128.load(source + at), factor)));
  }
}

/** A smoothstep crossfade of `length` frames, of which `position` have passed. The result replaces `fadingIn`. */
export function blend(fadingIn: usize, fadingOut: usize, frames: usize, position: f64, length: f64): void {
  for (let n: usize = 0; n < frames; n++) {
    const t = min((position + f64(n)) / length, 1.0);
    const weight = f64x2.splat(t * t * (3 - 2 * t));
    const leaving = mul(v128.load(fadingOut + (n << 4)), sub(f64x2(1, 1), weight));
    v128.store(fadingIn + (n << 4), add(mul(v128.load(fadingIn + (n << 4)), weight), leaving));
  }
}

/** Zero for NaN and infinity. */
function finite(samples: v128): v128 {
  return v128.and(samples, f32x4.lt(f32x4.abs(samples), f32x4.splat(f32.POSITIVE_INFINITY)));
}

/**
 * Joins two float32 channels into frames. NaN and infinity become zero, so they never reach a filter's state.
 * Like `deinterleave`, it works on two frames at a time, so its buffers must have room for an even number.
 */
export function interleave(target: usize, left: usize, right: usize, frames: usize): void {
  for (let at: usize = 0; at < frames << 2; at += 8) {
    const two = finite(v128.shuffle<f32>(v128.load64_zero(left + at), v128.load64_zero(right + at), 0, 4, 1, 5));
    v128.store(target + (at << 2), f64x2.promote_low_f32x4(two));
    v128.store(target + (at << 2), f64x2.promote_low_f32x4(v128.shuffle<f64>(two, two, 1, 1)), 16);
  }
}

/** Splits frames into two float32 channels, flushing denormals. On overflow or NaN, writes zero and returns false. */
export function deinterleave(left: usize, right: usize, source: usize, frames: usize): bool {
  if (frames & 1) v128.store(source + (frames << 4), f64x2(0, 0));
  const smallest = f32x4.splat(f32.MIN_NORMAL_VALUE);
  const largest = f32x4.splat(f32.MAX_VALUE);
  let allFit = i32x4(-1, -1, -1, -1);
  for (let at: usize = 0; at < frames << 2; at += 8) {
    const first = f32x4.demote_f64x2_zero(v128.load(source + (at << 2)));
    const second = f32x4.demote_f64x2_zero(v128.load(source + (at << 2), 16));
    const two = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
    const magnitude = f32x4.abs(two);
    const fits = f32x4.le(magnitude, largest);
    allFit = v128.and(allFit, fits);
    const kept = v128.and(two, v128.and(fits, f32x4.ge(magnitude, smallest)));
    v128.store64_lane(left + at, kept, 0);
    v128.store64_lane(right + at, kept, 1);
  }
  return i32x4.all_true(allFit);
}

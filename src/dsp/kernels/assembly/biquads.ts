import { scaleLanes } from './buffers';
import { add, flush, mul, multiplyAdd } from './vectors';

/** Four coefficient vectors for each of four sections, then the gain. */
const PASS_COEFFICIENT_BYTES: usize = 17 * 16;
/** The first and the second delay of each section. */
const PASS_STATE_BYTES: usize = 8 * 16;

/**
 * Four biquads in transposed direct form II with b0 = 1, in place. Their recursions overlap in the CPU's pipeline, and
 * their state stays in registers. The output is substituted into the updates of the state, which takes one addition out
 * of each recursion: so a section's coefficients are b1 - a1, b2 - a2, -a1 and -a2.
 */
function pass(buffer: usize, frames: usize, c: usize, s: usize): void {
  let first0 = v128.load(s, 0);
  let second0 = v128.load(s, 16);
  let first1 = v128.load(s, 32);
  let second1 = v128.load(s, 48);
  let first2 = v128.load(s, 64);
  let second2 = v128.load(s, 80);
  let first3 = v128.load(s, 96);
  let second3 = v128.load(s, 112);
  const end = buffer + (frames << 4);
  for (let at = buffer; at < end; at += 16) {
    const x0 = v128.load(at);
    const x1 = add(x0, first0);
    const fed0 = multiplyAdd(v128.load(c, 0), x0, second0);
    second0 = multiplyAdd(v128.load(c, 48), first0, mul(v128.load(c, 16), x0));
    first0 = multiplyAdd(v128.load(c, 32), first0, fed0);
    const x2 = add(x1, first1);
    const fed1 = multiplyAdd(v128.load(c, 64), x1, second1);
    second1 = multiplyAdd(v128.load(c, 112), first1, mul(v128.load(c, 80), x1));
    first1 = multiplyAdd(v128.load(c, 96), first1, fed1);
    const x3 = add(x2, first2);
    const fed2 = multiplyAdd(v128.load(c, 128), x2, second2);
    second2 = multiplyAdd(v128.load(c, 176), first2, mul(v128.load(c, 144), x2));
    first2 = multiplyAdd(v128.load(c, 160), first2, fed2);
    const x4 = add(x3, first3);
    const fed3 = multiplyAdd(v128.load(c, 192), x3, second3);
    second3 = multiplyAdd(v128.load(c, 240), first3, mul(v128.load(c, 208), x3));
    first3 = multiplyAdd(v128.load(c, 224), first3, fed3);
    v128.store(at, x4);
  }
  v128.store(s, flush(first0), 0);
  v128.store(s, flush(second0), 16);
  v128.store(s, flush(first1), 32);
  v128.store(s, flush(second1), 48);
  v128.store(s, flush(first2), 64);
  v128.store(s, flush(second2), 80);
  v128.store(s, flush(first3), 96);
  v128.store(s, flush(second3), 112);
  // Nearly every plan has all its gain outside the sections.
  const gain = v128.load(c, 256);
  if (v128.any_true(f64x2.ne(gain, f64x2(1, 1)))) scaleLanes(buffer, frames, gain);
}

/** A cascade of biquads on two channels. */
export function biquads(buffer: usize, frames: usize, coefficients: usize, state: usize, passes: usize): void {
  for (let index: usize = 0; index < passes; index++)
    pass(buffer, frames, coefficients + index * PASS_COEFFICIENT_BYTES, state + index * PASS_STATE_BYTES);
}

/**
 * The same cascade on one channel, for an even number of frames. Lane 0 takes the first half of them and lane 1 the
 * second, one pass behind, starting from the state that lane 0 has just left. So `skewed` has one pass more, and holds
 * pass p in lane 0 beside pass p - 1 in lane 1. `state` is that of `biquads`, and one pass more as scratch.
 */
export function monoBiquads(buffer: usize, frames: usize, skewed: usize, state: usize, passes: usize): void {
  const halfBytes = frames << 3;
  const middle = buffer + halfBytes;
  for (let at = buffer; at < middle; at += 16) store<f64>(at, load<f64>(at + halfBytes), 8);
  const work = state + passes * PASS_STATE_BYTES;
  for (let at: usize = 0; at < PASS_STATE_BYTES; at += 16) v128.store(work + at, v128.load64_zero(state + at));
  for (let index: usize = 0; index <= passes; index++) {
    pass(buffer, frames >> 1, skewed + index * PASS_COEFFICIENT_BYTES, work);
    const own = state + index * PASS_STATE_BYTES;
    for (let at: usize = 0; at < PASS_STATE_BYTES; at += 16) {
      const reached = v128.load(work + at);
      if (index > 0) v128.store(own - PASS_STATE_BYTES + at, v128.shuffle<f64>(reached, reached, 1, 1));
      const next = index + 1 < passes ? v128.load(own + PASS_STATE_BYTES + at) : f64x2(0, 0);
      v128.store(work + at, v128.shuffle<f64>(next, reached, 0, 2));
    }
  }
  for (let at = buffer; at < middle; at += 16) {
    v128.store(at + halfBytes, v128.load64_splat(at, 8));
    v128.store(at, v128.load64_splat(at));
  }
}

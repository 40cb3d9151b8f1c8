// A complex value is two vectors, re and im, so both channels are transformed at once and nothing is shuffled.
// `twiddles` holds exp(-jπk/size) for k < 2·size, as pairs of doubles. `scratch` holds 2·size complex values.
import { add, mul, sub } from './vectors';

function storeRotated(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load64_splat(twiddle);
  const sin = v128.load64_splat(twiddle, 8);
  v128.store(at, sub(mul(re, cos), mul(im, sin)));
  v128.store(at, add(mul(re, sin), mul(im, cos)), 16);
}

function radix4Pass(target: usize, source: usize, twiddles: usize, size: usize, stride: usize): void {
  const quarter = size << 3;
  const span = stride << 5;
  for (let group: usize = 0; group < quarter; group += span) {
    for (let offset: usize = 0; offset < span; offset += 32) {
      const a = source + group + offset;
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const evenSumRe = add(v128.load(a), v128.load(c));
      const evenSumIm = add(v128.load(a, 16), v128.load(c, 16));
      const evenDifferenceRe = sub(v128.load(a), v128.load(c));
      const evenDifferenceIm = sub(v128.load(a, 16), v128.load(c, 16));
      const oddSumRe = add(v128.load(b), v128.load(d));
      const oddSumIm = add(v128.load(b, 16), v128.load(d, 16));
      const oddDifferenceRe = sub(v128.load(b), v128.load(d));
      const oddDifferenceIm = sub(v128.load(b, 16), v128.load(d, 16));
      const out = target + 4 * group + offset;
      v128.store(out, add(evenSumRe, oddSumRe));
      v128.store(out, add(evenSumIm, oddSumIm), 16);
      storeRotated(
        out + span,
        add(evenDifferenceRe, oddDifferenceIm),
        sub(evenDifferenceIm, oddDifferenceRe),
        twiddles + group,
      );
      storeRotated(out + 2 * span, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), twiddles + 2 * group);
      storeRotated(
        out + 3 * span,
        sub(evenDifferenceRe, oddDifferenceIm),
        add(evenDifferenceIm, oddDifferenceRe),
        twiddles + 3 * group,
      );
    }
  }
}

/** Stockham's autosort FFT of `size` complex values. Returns the half of `scratch` that holds the result. */
function complexFft(source: usize, scratch: usize, twiddles: usize, size: usize): usize {
  let stride: usize = 1;
  for (; stride * 4 <= size; stride *= 4) {
    const target = source === scratch ? scratch + (size << 5) : scratch;
    radix4Pass(target, source, twiddles, size, stride);
    source = target;
  }
  if (stride < size) {
    const half = size << 4;
    for (let at = source; at < source + half; at += 16) {
      const upper = v128.load(at + half);
      v128.store(at + half, sub(v128.load(at), upper));
      v128.store(at, add(v128.load(at), upper));
    }
  }
  return source;
}

/** Bins 0 to `size` of a real window of 2·size frames, doubled. The frames are transformed as complex pairs. */
export function forwardFft(spectrum: usize, window: usize, scratch: usize, twiddles: usize, size: usize): void {
  const packed = complexFft(window, scratch, twiddles, size);
  for (let k: usize = 0; k <= size >> 1; k++) {
    const near = packed + (k << 5);
    const far = packed + (((size - k) & (size - 1)) << 5);
    const evenRe = add(v128.load(near), v128.load(far));
    const evenIm = sub(v128.load(near, 16), v128.load(far, 16));
    const oddRe = add(v128.load(near, 16), v128.load(far, 16));
    const oddIm = sub(v128.load(far), v128.load(near));
    const cos = v128.load64_splat(twiddles + (k << 4));
    const sin = v128.load64_splat(twiddles + (k << 4), 8);
    const turnedRe = sub(mul(oddRe, cos), mul(oddIm, sin));
    const turnedIm = add(mul(oddRe, sin), mul(oddIm, cos));
    v128.store(spectrum + (k << 5), add(evenRe, turnedRe));
    v128.store(spectrum + (k << 5), add(evenIm, turnedIm), 16);
    v128.store(spectrum + ((size - k) << 5), sub(evenRe, turnedRe));
    v128.store(spectrum + ((size - k) << 5), sub(turnedIm, evenIm), 16);
  }
}

/** The last `size` frames of the inverse, times 2·size. Overwrites the spectrum. */
export function inverseFft(target: usize, spectrum: usize, scratch: usize, twiddles: usize, size: usize): void {
  for (let k: usize = 0; k <= size >> 1; k++) {
    const near = spectrum + (k << 5);
    const far = spectrum + ((size - k) << 5);
    const evenRe = add(v128.load(near), v128.load(far));
    const evenIm = sub(v128.load(near, 16), v128.load(far, 16));
    const turnedRe = sub(v128.load(near), v128.load(far));
    const turnedIm = add(v128.load(near, 16), v128.load(far, 16));
    const cos = v128.load64_splat(twiddles + (k << 4));
    const sin = v128.load64_splat(twiddles + (k << 4), 8);
    const oddRe = add(mul(turnedRe, cos), mul(turnedIm, sin));
    const oddIm = sub(mul(turnedIm, cos), mul(turnedRe, sin));
    // Stored as conjugates, which makes the forward transform an inverse one.
    v128.store(near, sub(evenRe, oddIm));
    v128.store(near, f64x2.neg(add(evenIm, oddRe)), 16);
    v128.store(far, add(evenRe, oddIm));
    v128.store(far, sub(evenIm, oddRe), 16);
  }
  const tail = complexFft(spectrum, scratch, twiddles, size) + (size << 4);
  for (let at: usize = 0; at < size << 4; at += 32) {
    v128.store(target + at, v128.load(tail + at));
    v128.store(target + at, f64x2.neg(v128.load(tail + at, 16)), 16);
  }
}

/** sum += signal · filter. One filter serves both channels, so its bins are plain pairs of doubles. */
export function multiplyAddSpectra(sum: usize, signal: usize, filter: usize, bins: usize): void {
  for (const end = filter + (bins << 4); filter < end; filter += 16, signal += 32, sum += 32) {
    const re = v128.load(signal);
    const im = v128.load(signal, 16);
    const filterRe = v128.load64_splat(filter);
    const filterIm = v128.load64_splat(filter, 8);
    v128.store(sum, add(v128.load(sum), sub(mul(re, filterRe), mul(im, filterIm))));
    v128.store(sum, add(v128.load(sum, 16), add(mul(re, filterIm), mul(im, filterRe))), 16);
  }
}

import FFT from 'fft.js';

export const nextPowerOfTwo = (length: number): number => 2 ** Math.ceil(Math.log2(Math.max(2, length)));

/** All `size` bins, as re, im, re, im, …, of the signal padded with zeros. */
export function spectrumOf(signal: ArrayLike<number>, size: number): Float64Array {
  const [padded, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (let n = 0; n < signal.length; n++) padded[2 * n] = signal[n];
  new FFT(size).transform(spectrum, padded);
  return spectrum;
}

/** The real part of the inverse of `spectrumOf`. */
export function signalOf(spectrum: Float64Array): Float64Array {
  const complex = new Float64Array(spectrum.length);
  new FFT(spectrum.length / 2).inverseTransform(complex, spectrum);
  return new Float64Array(spectrum.length / 2).map((_, n) => complex[2 * n]);
}

/** By FFT, so the error is relative to the largest sample. */
export function convolve(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  const length = first.length + second.length - 1;
  const [a, b] = [first, second].map((signal) => spectrumOf(signal, nextPowerOfTwo(length)));
  for (let k = 0; k < a.length; k += 2) {
    const re = a[k] * b[k] - a[k + 1] * b[k + 1];
    a[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
    a[k] = re;
  }
  return signalOf(a).slice(0, length);
}

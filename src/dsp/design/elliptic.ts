// By Landen transformations, after Orfanidis, "Lecture Notes on Elliptic Filter Design" (2006).
import { type Complex, over, times } from '../algebra/complex.ts';
import { InputError } from '../input-error.ts';
import { type Prototype, rippleFactor } from './prototype.ts';

/** A modulus k with its complement √(1 - k²). Both are kept, since either may be too near one to give the other. */
type Modulus = [k: number, complement: number];

/** Each step squares the modulus, so this many take even 1 - 10⁻³⁰⁰ to nothing. */
const LANDEN_STEPS = 16;
const THETA_TERMS = 8;

const modulusOf = (k: number): Modulus => [k, Math.sqrt((1 - k) * (1 + k))];

function landen([k, complement]: Modulus, steps = LANDEN_STEPS): number[] {
  const next: Modulus = [(k / (1 + complement)) ** 2, (2 * Math.sqrt(complement)) / (1 + complement)];
  return steps === 0 ? [] : [next[0], ...landen(next, steps - 1)];
}

/** K'/K, the ratio of the complete elliptic integrals. */
function periodRatio([k, complement]: Modulus): number {
  const quarterPeriod = (modulus: Modulus) => landen(modulus).reduce((all, next) => all * (1 + next), 1);
  return quarterPeriod([complement, k]) / quarterPeriod([k, complement]);
}

/** The modulus with this K'/K, by theta functions of the nome. */
function modulusWith(ratio: number): Modulus {
  if (ratio < 1) return modulusWith(1 / ratio).reverse() as Modulus;
  const nome = Math.exp(-Math.PI * ratio);
  const theta = (offset: number) =>
    Array.from({ length: 2 * THETA_TERMS }, (_, m) => nome ** ((m - THETA_TERMS + offset) ** 2)).reduce(
      (a, b) => a + b,
    );
  return modulusOf((theta(0.5) / theta(0)) ** 2);
}

/** Jacobi's cd((u + jv)·K). */
function cd(u: number, v: number, modulus: Modulus): Complex {
  const half = Math.PI / 2;
  const cosine = { re: Math.cos(u * half) * Math.cosh(v * half), im: -Math.sin(u * half) * Math.sinh(v * half) };
  return landen(modulus).reduceRight((w, k) => {
    const square = times(w, w);
    return over({ re: (1 + k) * w.re, im: (1 + k) * w.im }, { re: 1 + k * square.re, im: k * square.im });
  }, cosine);
}

/** The v for which sn(jv·K) = jx. */
function inverseSn(x: number, modulus: Modulus): number {
  const moduli = [modulus[0], ...landen(modulus)];
  const last = moduli.slice(1).reduce((w, k, step) => (2 * w) / ((1 + k) * (1 + Math.hypot(1, moduli[step] * w))), x);
  return (2 * Math.asinh(last)) / Math.PI;
}

/** Equal ripple in both bands. The edge is that of the pass band. */
export function elliptic(order: number, rippleDb: number, stopDb: number): Prototype {
  if (!(stopDb > rippleDb)) throw new InputError(`The stop band must be deeper than the ripple of ${rippleDb} dB.`);
  const discrimination = modulusOf(rippleFactor(rippleDb) / rippleFactor(stopDb));
  const modulus = modulusWith(periodRatio(discrimination) / order);
  const v = inverseSn(1 / rippleFactor(rippleDb), discrimination) / order;
  const places = Array.from({ length: Math.ceil(order / 2) }, (_, k) => (2 * k + 1) / order);
  return {
    poles: places.map((u) => ({ re: -cd(u, -v, modulus).im, im: u === 1 ? 0 : cd(u, -v, modulus).re })),
    zeros: places.filter((u) => u < 1).map((u) => 1 / (modulus[0] * cd(u, 0, modulus).re)),
    dcGain: order % 2 === 0 ? 10 ** (-rippleDb / 20) : 1,
  };
}

export const ellipticOrder = (selectivity: number, discrimination: number): number =>
  periodRatio(modulusOf(1 / discrimination)) / periodRatio(modulusOf(1 / selectivity));

import { InputError } from '../input-error.ts';

const ORDER = String.raw`(?:\^\{?(\d)\}?|([²³]))?`;
const DIFFERENTIAL = String.raw`d${ORDER} ?([a-z])(?:\(t\))?`;
const TIME_DIFFERENTIAL = String.raw`dt(?:\^\{?\d\}?|[²³])?`;
/** Leibniz's notation for a derivative: dy/dt, d²y/dt² or \frac{dy}{dt}. */
const LEIBNIZ = new RegExp(
  String.raw`\\frac\{${DIFFERENTIAL}\}\{${TIME_DIFFERENTIAL}\}|(?<![a-zA-Z])${DIFFERENTIAL} ?/ ?${TIME_DIFFERENTIAL}`,
  'g',
);
/** Newton's notation for a derivative: \dot{y} or \ddot y. */
const NEWTON = /\\(d{1,2})ot(?:\{([a-z])\}| ([a-z]))/g;
/** The minus of y(0⁻). It is dropped, since every initial value is taken to hold just before zero. */
const LEFT_LIMIT_SIGN = /(?<=['a-z]\(0)(?:\^\{-\}|\^?[-−⁻])(?=\))/g;

/** Textbook forms that cannot be read, or could be silently misread, each with advice on what to write instead. */
const ADVICE: [RegExp, (match: RegExpExecArray) => string][] = [
  [
    /(?<![a-zA-Z])([a-zA-Z])_\{([nk] ?[-+−] ?\d+)\}/,
    ([, name, index]) => `Write each index in brackets, as in ${name}(${index}) and ${name}(0).`,
  ],
  [
    /(?<![a-zA-Z])((?:sin|cos)h?)(?:\^\{?(\d)\}?|²) ?\(/,
    ([, name, power = '2']) => `Put the power last: ${name}(…)^${power}.`,
  ],
  [
    /= ?\{[-−\d. ]{1,40},/,
    () => 'Write a list of samples from n = 0 on in square brackets and by itself, as in [1 2 5].',
  ],
];

/** A longer text is passed on unchanged, to save the time of searching it. */
const MAX_LENGTH = 100_000;

/** Refuses the forms that only a problem may have, with advice. */
export function checkTextbookForms(text: string): void {
  if (text.length > MAX_LENGTH) return;
  const code = text.replace(/[%#][^\r\n]*/g, (comment) => ' '.repeat(comment.length));
  for (const [pattern, advise] of ADVICE) {
    const match = pattern.exec(code);
    if (match) throw new InputError(advise(match), match.index, match[0].length);
  }
}

/**
 * Rewrites Leibniz's and Newton's derivatives with primes. Each is padded to its old length, so that positions in
 * errors still refer to the typed text.
 */
export function withPrimes(text: string): string {
  if (text.length > MAX_LENGTH) return text;
  const primed = (whole: string, name: string, order: number) =>
    (name + "'".repeat(Math.min(order, whole.length - 1))).padStart(whole.length);
  return text
    .replace(LEIBNIZ, (whole, ...groups) => {
      const [digit, raised, name] = groups[2] ? groups : groups.slice(3);
      return primed(whole, name, Number(digit ?? raised?.normalize('NFKC') ?? 1));
    })
    .replace(NEWTON, (whole, dots, braced, bare) => primed(whole, braced ?? bare, dots.length))
    .replace(LEFT_LIMIT_SIGN, (sign) => ' '.repeat(sign.length));
}

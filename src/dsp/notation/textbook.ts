import { InputError } from '../input-error.ts';

const ORDER = String.raw`(?:\^\{?(\d)\}?|([²³]))?`;
const DERIVED = String.raw`d${ORDER} ?([a-z])(?:\(t\))?`;
const BY_TIME = String.raw`dt(?:\^\{?\d\}?|[²³])?`;
const LEIBNIZ = new RegExp(String.raw`\\frac\{${DERIVED}\}\{${BY_TIME}\}|(?<![a-zA-Z])${DERIVED} ?/ ?${BY_TIME}`, 'g');
const NEWTON = /\\(d{1,2})ot(?:\{([a-z])\}| ([a-z]))/g;
const JUST_BEFORE = /(?<=['a-z]\(0)(?:\^\{-\}|\^?[-−⁻])(?=\))/g;

/** Forms that cannot be read, or that could be misread in silence, and what to write. */
const ADVICE: [RegExp, (match: RegExpExecArray) => string][] = [
  [
    /(?<![a-zA-Z])([a-zA-Z])_\{([nk] ?[-+−] ?\d+)\}/,
    ([, name, index]) => `Write each index in brackets, as in ${name}(${index}) and ${name}(0).`,
  ],
  [
    /['a-z]\(0(?:\^\{\+\}|\^?[+⁺])\)/,
    () => 'Initial values hold at 0⁻. Leave the + out, if nothing makes the output jump at zero.',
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

const MAX_LENGTH = 100_000;

/** The text with the other ways to write a derivative turned into primes. Every place in it stays where it was. */
export function withPrimes(text: string): string {
  if (text.length > MAX_LENGTH) return text;
  const code = text.replace(/[%#][^\r\n]*/g, (comment) => ' '.repeat(comment.length));
  for (const [pattern, advise] of ADVICE) {
    const match = pattern.exec(code);
    if (match) throw new InputError(advise(match), match.index, match[0].length);
  }
  const primed = (whole: string, name: string, order: number) =>
    (name + "'".repeat(Math.min(order, whole.length - 1))).padStart(whole.length);
  return text
    .replace(LEIBNIZ, (whole, ...groups) => {
      const [digit, raised, name] = groups[2] ? groups : groups.slice(3);
      return primed(whole, name, Number(digit ?? raised?.normalize('NFKC') ?? 1));
    })
    .replace(NEWTON, (whole, dots, braced, bare) => primed(whole, braced ?? bare, dots.length))
    .replace(JUST_BEFORE, (sign) => ' '.repeat(sign.length));
}

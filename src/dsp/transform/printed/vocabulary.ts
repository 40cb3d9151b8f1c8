import { DESIGNS } from '../../notation/design-functions.ts';
import { LETTERS } from '../../notation/letters.ts';
import { SIGNAL_CALLS } from '../../notation/names.ts';
import { SCALAR_FUNCTIONS } from '../../notation/scalars.ts';
import { SYSTEM_FUNCTIONS } from '../../notation/system-functions.ts';
import { nameOf } from '../../notation/tokens.ts';

export const BUILT_IN_SIGNALS = ['u', 'delta', 'dirac', 'heaviside'];
/** A name as it is typed, with its subscripts. */
export const NAME = String.raw`\p{L}(?:[\p{L}\d]|_\{[\p{L}\d]+\}|_)*`;

const GREEK = new Set(LETTERS.values());
const LETTER = /(\p{L})(_\{[\p{L}\d]+\}|_\p{L}|_?\d+)?/gu;
/** Subscripts that are often typed on the line. */
const SUBSCRIPTED = /^(?:(?:omega|w)[dc]|K[pidv]|T[id])$/;
/** The most letters of a word that is looked for within a run. */
const MAX_WORD_LETTERS = 12;

export const makesSystem = (name: string): boolean =>
  SYSTEM_FUNCTIONS.has(name.toLowerCase()) || DESIGNS.has(name.toLowerCase());
export const isFunction = (name: string): boolean =>
  SCALAR_FUNCTIONS.has(name.toLowerCase()) || SIGNAL_CALLS.has(name) || makesSystem(name);
export const isConstant = (name: string): boolean => /^(pi|PI|Pi|[eij]|fs|Fs)$/.test(name);
export const isUnit = (name: string): boolean => /^(k?[hH]z|d[bB]|ms|deg)$/.test(name);

/**
 * Splits a run of letters into the longest words that are known, and else into single letters with their subscripts.
 * They are spelled as the parser spells them: omega0 for ω₀.
 */
export function piecesOf(run: string, isKnown: (name: string) => boolean): string[] {
  const whole = nameOf(run);
  const isBuiltInSignal = BUILT_IN_SIGNALS.includes(whole.toLowerCase());
  if (isKnown(whole) || isFunction(whole) || isBuiltInSignal || (isUnit(whole) && whole !== 'ms')) return [whole];
  if (run.length > 4 * MAX_WORD_LETTERS) return [...run];
  const letters = [...run.matchAll(LETTER)];
  const pieces: string[] = [];
  for (let from = 0; from < letters.length; ) {
    const wordTo = (to: number) => nameOf(letters.slice(from, to).reduce((word, [letter]) => word + letter, ''));
    const isWord = (to: number) => {
      const word = wordTo(to);
      const stem = word.slice(0, word.length - nameOf(letters[to - 1][2] ?? '').length);
      const isBuiltIn = SCALAR_FUNCTIONS.has(word) || BUILT_IN_SIGNALS.includes(word) || isConstant(word);
      return isKnown(word) || isBuiltIn || SUBSCRIPTED.test(word) || GREEK.has(stem);
    };
    let to = Math.min(letters.length, from + MAX_WORD_LETTERS);
    while (to > from + 1 && !isWord(to)) to--;
    pieces.push(wordTo(to));
    from = to;
  }
  return pieces;
}

/** Short words, and functions that are not offered here. Read as letters, they would give nonsense. */
const SHORT_WORDS =
  /^(sinc|rect|tri|sgn|sign|mod|ramp|sum|max|min|cot|sec|csc|erfc?|arg|Re|Im|Sa|of|the|all|amp|mass|lag)$/;
/** An o, or an e or i within the run. In a product, e takes a power and so comes last, and i comes first. */
const HAS_VOWEL = /o|e[a-z]|[a-z]i[a-z]|[a-z]{3}e$/;

/** Whether a run is more likely a word than the product of its pieces, of which those in `unknown` have no value. */
export function isWord(run: string, unknown: string[]): boolean {
  const latin = unknown.filter((name) => /^[a-z]$/i.test(name)).join('');
  return SHORT_WORDS.test(run) || latin.length > 5 || (latin.length > 2 && HAS_VOWEL.test(latin));
}

const DEFINITION = new RegExp(
  String.raw`(?<=^|[;,\n]|with|where|and|given) *(${NAME})(?:\([zsZS](?:\^\{?-1\}?)?\))? *=`,
  'gu',
);

/** The names that a text gives a value or a transform to, as in a = 0.5 and G(s) = …. */
export const definedNames = (text: string): Set<string> =>
  new Set([...text.matchAll(DEFINITION)].map(([, name]) => nameOf(name)));

import { InputError } from '../../input-error.ts';
import { definedNames, makesSystem, NAME, piecesOf } from './vocabulary.ts';

/** Words that join a condition or a statement to the one before. */
export const JOINING_WORDS = /(?<!\p{L})(?:for|if|when|where|with|given|and)(?!\p{L})/gu;
const OTHER_WORDS =
  /(?<!\p{L})(?:otherwise|else(?:where)?|even|odd|is|all|ROC|Re|(?:anti-?)?causal|stable|\w+[- ]sided)(?!\p{L})|\\[a-z]+|(?<!\p{L}|')'\w+'/gu;
/** The argument of a signal: x(n), y[k - 1], u(-t), x(kT), y((k + 1)T). */
const ARGUMENT =
  /(?<=(?:[a-zA-Zδ]|[a-zA-Z]\d|\}))(?<!sin|cos|exp|sinh|cosh|factorial|ztransform|\^\w|(?<![a-z])[abnkt])[([]\(? *-?([nkt])T?(?: *[-+] *[\p{L}\d.]+)? *[)\]]/gu;

/** The single letters and words of a stretch of text, without the names that the whole text defines. */
export function lettersIn(stretch: string, defined: Set<string>): Set<string> {
  const plain = stretch.replace(JOINING_WORDS, ' ').replace(OTHER_WORDS, ' ');
  // The name of a signal, such as vout or s in s(n), is not made of letters that count.
  const runs = [...plain.matchAll(new RegExp(`(${NAME})([([][nkt][)\\]])?`, 'gu'))];
  const names = runs.flatMap(([, run, argument]) => (argument ? [] : piecesOf(run, (name) => defined.has(name))));
  const times = runs.flatMap(([, , argument]) => argument?.[1] ?? []);
  return new Set([...names, ...times].filter((name) => !defined.has(name)));
}

/**
 * The letter that stands for time, or undefined in a text that only has transforms. The argument of a signal decides;
 * failing that, t goes before n and n before k, so that k in e^(-kt) is a parameter.
 */
export function timeLetterOf(text: string): string | undefined {
  if (/(?<!'\w*)\p{L}\d?'/u.test(text)) return 't';
  // k = 0, 1, 2, … is a condition, and so is the n = 0 that ends "x(n) = 1, n = 0".
  const defined = definedNames(text.replace(/[nkt] *= *-?\d+ *, *[-±\d…]|(?<=[([]([nkt])[)\]].*, *)\1 *=/g, ''));
  const inArguments = [...text.matchAll(ARGUMENT)].filter(([, letter]) => !defined.has(letter));
  const plainest = inArguments.filter(([argument]) => /^.[nkt]T?.$/.test(argument));
  const stated = new Set((plainest.length > 0 ? plainest : inArguments).map(([, letter]) => letter));
  if (stated.size > 1 && plainest.length > 0)
    throw new InputError(`This uses both ${[...stated].join(' and ')} for time. To sample x(t), write Z[x(t)].`);
  if (stated.size === 1) return [...stated][0];
  const letters = lettersIn(text, defined);
  const isTransform = [...letters].some((name) => /^[zsZS]$/.test(name) || makesSystem(name));
  if (isTransform && !text.includes('ztransform')) return undefined;
  const isSamples = /^\s*(\{[^{}]*,|[a-z][([]-?\d+[)\]] *=)/.test(text);
  return ['t', 'n', 'k'].find((letter) => letters.has(letter)) ?? (isSamples ? 'n' : undefined);
}

// The runs of letters in a text, and which of their names are signals.
import { errorAt, excerpt, type Span } from '../../notation/syntax.ts';
import { nameOf, type Token, tokenize } from '../../notation/tokens.ts';
import { closerOf } from './printed-text.ts';
import { isFunction, isWord, NAME, piecesOf } from './vocabulary.ts';

/** A run of letters, such as abx in abx(k), and what stands round it. */
export interface Run extends Span {
  letters: string;
  primes: string;
  pieces: string[];
  /** The last piece: the one that primes and an argument belong to. */
  last: string;
  /** With its brackets. Empty if none follows. */
  argument: string;
  before?: Token;
  after: Token;
}

/** Letters that are taken for a signal in x(n - 1), where others are a factor, as in a(n - 1). */
const SIGNAL_LETTERS = /^([xyuvwfghrpXYFGΠΛ]\d*|theta|sigma|epsilon)$/;

/** A word stays whole if it names a signal, as vout(n - 1) does. Any other is refused. */
function wholeWord(run: Omit<Run, 'pieces' | 'last'>, time: string | undefined): string {
  const { letters, primes, argument } = run;
  const isTimed = primes !== '' || new RegExp(`^.${time}(?:[-+ ].*)?.$`).test(argument);
  if (isTimed && /^[vixy]/.test(letters)) return nameOf(letters);
  const word = excerpt(letters);
  throw errorAt(
    run,
    argument
      ? `There is no function called “${word}”.`
      : `${word} has no value. Add a line such as ${word} = 0.5, or put spaces between its letters.`,
  );
}

export function runsOf(text: string, time: string | undefined, isKnown: (name: string) => boolean): Run[] {
  const tokens = tokenize(text);
  return tokens.flatMap(({ kind, start, end }, k) => {
    const [, letters, primes] = /^(\p{L}.*?)('*)$/u.exec(kind === 'name' ? text.slice(start, end) : '') ?? [];
    if (!letters) return [];
    const before = tokens[k - 1];
    const after = tokens[k + 1];
    const isCalled = /^[([]$/.test(text[after.start]);
    const argument = isCalled ? text.slice(after.start, closerOf(text, after.start) + 1) : '';
    const run = { start, end, letters, primes, argument, before, after };
    // ms is m·s, except as the unit of a number.
    const isUnit = letters === 'ms' && before?.kind === 'number' && /^[);]$/.test(after.text);
    const split = isUnit ? [letters] : piecesOf(letters, isKnown);
    const unknown = split.filter((name) => !isKnown(name));
    const pieces = split.length > 1 && isWord(letters, unknown) ? [wholeWord(run, time)] : split;
    return { ...run, pieces, last: pieces[pieces.length - 1] };
  });
}

/** The names that stand alone before =, with time or a number in their brackets: x(n) = …, vout(0) = …. */
export function headNames(text: string, time: string): string[] {
  const heads = text.matchAll(new RegExp(String.raw`(?<=^|;) *(${NAME})('*)[([] *(?:${time}|-?\d+) *[)\]] *=`, 'gu'));
  // In ay(n) = y(n - 1) and RCy'(t) = x(t), the signal is y.
  return [...heads].flatMap(([, name, primes]) =>
    /^[a-d][xy]$/.test(name) || (primes && name.length > 1) ? [] : nameOf(name),
  );
}

export function signalsIn(runs: Run[], time: string, defined: Set<string>): string[] {
  const isDifferential = runs.some(({ primes }) => primes);
  const bare = new RegExp(`^.${time}(?:Ts?)?.$`);
  const shifted = new RegExp(String.raw`^[([]\(? *${time}T? *[-+] *[\p{L}\d]+ *(?:\)T)?[)\]]$`, 'u');
  const isFactor = (name: string) =>
    runs.some(({ pieces, argument }) => (argument ? pieces.slice(0, -1) : pieces).includes(name));
  const isSignal = ({ last, letters, primes, argument, after }: Run): boolean => {
    if (last === time || last === 'pi' || isFunction(last)) return false;
    if (primes) return true;
    // The input of a differential equation may go without its (t).
    if (!argument) return isDifferential && (/^[xu]$/.test(last) || (/^[fr]$/.test(letters) && after.text === ';'));
    if (defined.has(last)) return false;
    if (bare.test(argument) || (shifted.test(argument) && (argument[0] === '[' || last === 'e'))) return true;
    return SIGNAL_LETTERS.test(last) && (argument.includes(time) || /^.-?\d+.$/.test(argument)) && !isFactor(last);
  };
  const shifts = (name: string) =>
    new Set(runs.filter((run) => run.last === name && shifted.test(run.argument)).map(({ argument }) => argument));
  const isRecurring = ({ last, before }: Run) =>
    !before && last !== time && !defined.has(last) && !isFunction(last) && shifts(last).size > 1;
  return runs.filter((run) => isSignal(run) || isRecurring(run)).map(({ last }) => last);
}

// Puts in the brackets that print leaves out. It runs after the letters were split, so each name is one token.

import { MAX_OPERATIONS } from '../../limits.ts';
import type { Edit } from '../../notation/pasted/draft.ts';
import { SCALAR_FUNCTIONS } from '../../notation/scalars.ts';
import { errorAt } from '../../notation/syntax.ts';
import { CLOSERS, type Token, tokenize } from '../../notation/tokens.ts';
import type { Letters } from './letters.ts';
import { insertion, type PrintedText } from './printed-text.ts';
import { BUILT_IN_SIGNALS, isFunction } from './vocabulary.ts';

/** The tokens of the text, with what the rules below ask about them. */
class Tokens {
  readonly all: Token[];

  constructor(
    readonly printed: PrintedText,
    readonly time: string | undefined,
    private readonly signals: string[],
  ) {
    this.all = tokenize(printed.text);
  }

  is(index: number, ...texts: string[]): boolean {
    return texts.includes(this.all[index]?.text);
  }

  isSignal(index: number): boolean {
    const name = this.all[index]?.text.replaceAll("'", '');
    return (this.signals.includes(name) || BUILT_IN_SIGNALS.includes(name)) && this.is(index + 1, '(', '[');
  }

  /** A number or a letter that may be a factor of an angle or an exponent. */
  isPlain(index: number): boolean {
    const { kind, text } = this.all[index] ?? {};
    return kind === 'number' || (kind === 'name' && !isFunction(text) && !this.isSignal(index) && !/^z$/i.test(text));
  }

  /** Whether a * was put in for letters that were typed as one run. */
  isImplied(index: number): boolean {
    return this.is(index, '*') && /^[\p{L}\\]/u.test(this.printed.quote(this.all[index]));
  }

  /** The index of the bracket that pairs with the one at `index`. */
  partner(index: number): number {
    const step = CLOSERS.has(this.all[index].text) ? 1 : -1;
    for (let at = index, depth = 0; ; at += step) {
      depth += Number(CLOSERS.has(this.all[at].text)) - Number(this.is(at, ')', ']', '}'));
      if (depth === 0) return at;
    }
  }

  mentionsTime(from: number, to: number): boolean {
    return this.all.slice(from, to + 1).some(({ text }) => text === this.time);
  }

  bracketed(from: number, to: number, opening = '('): Edit[] {
    return [insertion(this.all[from].start, opening), insertion(this.all[to].end, ')')];
  }
}

/** The last of the plain factors that follow one another from `first` on without a space. */
function endOfTightRun(tokens: Tokens, first: number): number {
  for (let last = first; ; ) {
    const next = last + (tokens.isImplied(last + 1) ? 2 : 1);
    if (!tokens.isPlain(next) || tokens.all[next].spaced || tokens.is(next + 1, '^')) return last;
    last = next;
  }
}

/** A tight run, with its divisor if it has one: πn/4. */
function endOfQuotient(tokens: Tokens, first: number): number {
  const last = endOfTightRun(tokens, first);
  const isDivided = tokens.is(last + 1, '/') && !tokens.all[last + 1].spaced && tokens.isPlain(last + 2);
  return isDivided ? endOfTightRun(tokens, last + 2) : last;
}

/** The last token of an angle without brackets. It runs up to time, as in cos ω₀ n, cos πn/4 and sin ω(t - τ). */
function endOfAngle(tokens: Tokens, first: number): number {
  for (let at = first; tokens.isPlain(at) && !tokens.is(at + 1, '^'); at++) {
    at = endOfQuotient(tokens, at);
    if (tokens.mentionsTime(first, at)) return tokens.is(at + 1, 'T') && !tokens.is(at + 2, '^') ? at + 1 : at;
    if (tokens.is(at + 1, '(') && !tokens.all[at + 1].spaced && tokens.mentionsTime(at, tokens.partner(at + 1)))
      return endOfQuotient(tokens, tokens.partner(at + 1));
  }
  const last = endOfQuotient(tokens, first);
  return tokens.is(last + 1, 'T') ? last + 1 : last;
}

/** sin ωkT is sin(ωkT), e^-at is e^(-at), and a^kT is a^(kT). */
function argumentEdits(tokens: Tokens): Edit[] {
  return tokens.all.flatMap(({ kind, text }, k) => {
    if (kind === 'name' && SCALAR_FUNCTIONS.has(text) && tokens.isPlain(k + 1) && !tokens.is(k + 2, '^'))
      return tokens.bracketed(k + 1, text === 'sqrt' ? k + 1 : endOfAngle(tokens, k + 1));
    const first = k + (tokens.is(k + 1, '-') ? 2 : 1);
    if (text !== '^' || tokens.printed.slice(tokens.all[k]) !== '^' || !tokens.isPlain(first)) return [];
    const isOfE = tokens.is(k - 1, 'e');
    const quotient = endOfQuotient(tokens, first);
    const last =
      isOfE && tokens.mentionsTime(first, quotient) && !/^\d/.test(tokens.all[quotient].text)
        ? quotient
        : endOfTightRun(tokens, first);
    const isExponent = isOfE || (tokens.is(last, 'T') && tokens.mentionsTime(first, last));
    return isExponent && last > first ? tokens.bracketed(k + 1, last) : [];
  });
}

/** p* is the conjugate wherever nothing follows that the star could multiply. */
function conjugateEdits(tokens: Tokens, parameters: string[]): Edit[] {
  return tokens.all.flatMap((name, k): Edit[] => {
    const offset = tokens.is(k + 1, '^') ? (tokens.is(k + 2, '{') && tokens.is(k + 4, '}') ? 3 : 2) : 1;
    const star = tokens.all[k + offset];
    if (name.kind !== 'name' || star?.text !== '*' || star.spaced || tokens.isImplied(k + offset)) return [];
    const last = k + offset + Number(offset === 3);
    const isLetter = parameters.includes(name.text);
    const isClosed = tokens.is(last + 1, ')', ']', '}', '/', '^', ',', ';', '=');
    const isSetOff =
      tokens.all[last + 1].spaced && (tokens.is(last + 1, '+', '-') || (!isLetter && tokens.is(last + 1, 'z')));
    if (!(offset > 1 || isClosed || isSetOff) || /^[nktzsij]$/.test(name.text)) return [];
    const span = { start: name.start, end: tokens.all[last].end };
    if (isLetter)
      throw errorAt(span, `A letter without a value is real. Give ${name.text} one, such as ${name.text} = r e^(jθ).`);
    return [{ ...span, by: [` conj(${name.text})`] }];
  });
}

/** The first or last token of the term that holds the token at `index`. */
function edgeOfTerm(tokens: Tokens, index: number, step: 1 | -1): number {
  const [enters, leaves] = step > 0 ? ['([{', ')]}'] : [')]}', '([{'];
  for (let at = index; ; ) {
    const next = tokens.all[at + step];
    const isSign = tokens.is(at + step, '+', '-') && !tokens.is(at + step - 1, '^', '*');
    if (!next || next.kind === 'end' || isSign || tokens.is(at + step, ...leaves, ',', ';', '=')) return at;
    at = tokens.is(at + step, ...enters) ? tokens.partner(at + step) : at + step;
  }
}

/** Whether the star at `index` is a convolution. A plain * between two signals could be either, so ∗ is offered. */
function convolves(tokens: Tokens, index: number): boolean {
  const { printed, all } = tokens;
  const sign = printed.slice(all[index]);
  const left = /^[∗*]$/.test(sign) && tokens.is(index - 1, ')', ']') ? tokens.partner(index - 1) - 1 : -1;
  if (sign === '∗')
    return (
      tokens.mentionsTime(edgeOfTerm(tokens, index, -1), index) &&
      tokens.mentionsTime(index, edgeOfTerm(tokens, index, 1))
    );
  if (sign !== '*' || !tokens.is(index - 1, ')', ']')) return false;
  const isList = (at: number) => tokens.is(at, '(', ')') && printed.quote(all[at])[0] === '{';
  if (isList(index + 1) && isList(index - 1)) return true;
  const right = tokens.isSignal(index + 1)
    ? index + 1
    : index + 1 + all.slice(index + 1, index + 9).findIndex(({ text }) => text === 'u');
  if (!tokens.isSignal(left) || !tokens.isSignal(right) || tokens.isImplied(index)) return false;
  const hasResponse = right === index + 1 && tokens.is(left, 'h') !== tokens.is(right, 'h');
  // w is a window, which multiplies.
  if (hasResponse && printed.takesStarAsConvolution && !tokens.is(left, 'w') && !tokens.is(right, 'w')) {
    printed.note('* is read as a convolution, since h is an impulse response.', {
      ...all[index],
      label: 'Multiply them',
      text: '·',
    });
    return true;
  }
  const edit = { ...all[index], label: 'Convolve them', text: '∗' };
  printed.note('* multiplies the signals. Their convolution is written with ∗, or as conv(x(n), h(n)).', edit);
  return false;
}

/** a ∗ b becomes conv(a, b). It binds less tightly than a product, and more tightly than a sum. */
function readConvolutions(printed: PrintedText, time: string, signals: string[]): void {
  for (let count = 0; count <= MAX_OPERATIONS; count++) {
    const tokens = new Tokens(printed, time, signals);
    const index = tokens.all.findLastIndex((_, k) => convolves(tokens, k));
    if (index < 0) return;
    const first = edgeOfTerm(tokens, index, -1);
    const last = edgeOfTerm(tokens, index, 1);
    printed.apply([...tokens.bracketed(first, last, ' conv('), { ...tokens.all[index], by: [','] }]);
  }
}

/** Square brackets round one formula only group it, so a space within them must not make a list. */
function roundBracketEdits(tokens: Tokens): Edit[] {
  return tokens.all.flatMap((token, k): Edit[] => {
    if (token.text !== '[' || tokens.isSignal(k - 1)) return [];
    const close = tokens.partner(k);
    const inner = tokens.all.slice(k, close);
    const isFormula = inner.some(({ text }) => text === tokens.time || /^[zs]$/.test(text));
    const isIndex = tokens.all[k - 1]?.kind === 'name' && !token.spaced && tokens.time === undefined;
    return isFormula && !isIndex
      ? [
          { ...token, by: ['('] },
          { ...tokens.all[close], by: [')'] },
        ]
      : [];
  });
}

/** Some books print cos(π/3)n for cos(πn/3). */
function noteDetachedTimes(tokens: Tokens): void {
  for (const [k, { text, start }] of tokens.all.entries()) {
    const close = /^(sin|cos)$/.test(text) && tokens.is(k + 1, '(') ? tokens.partner(k + 1) : -1;
    if (close < 0 || tokens.all[close + 1].text !== tokens.time || tokens.mentionsTime(k, close)) continue;
    const call = tokens.printed.quote({ start, end: tokens.all[close].end });
    tokens.printed.note(
      `Read as ${call} times ${tokens.time}. If ${tokens.time} belongs to the angle, put it within the brackets.`,
    );
  }
}

export function addBrackets(printed: PrintedText, time: string | undefined, { parameters, signals }: Letters): void {
  printed.apply(roundBracketEdits(new Tokens(printed, time, signals)));
  printed.apply(conjugateEdits(new Tokens(printed, time, signals), parameters));
  printed.apply(argumentEdits(new Tokens(printed, time, signals)));
  noteDetachedTimes(new Tokens(printed, time, signals));
  if (time) readConvolutions(printed, time, signals);
}

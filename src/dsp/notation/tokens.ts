import { InputError } from '../input-error.ts';
import { MAX_FIR_TAPS, MAX_NESTING, MAX_TEXT_LENGTH } from '../limits.ts';
import { LETTERS } from './letters.ts';
import { errorAt, excerpt, type Span } from './syntax.ts';
import { checkTextbookForms, withPrimes } from './textbook.ts';

export interface Token extends Span {
  kind: 'number' | 'name' | 'string' | 'symbol' | 'end';
  /** Normalised: one spelling for each symbol, Greek letters by name, subscripts joined to their name. */
  text: string;
  /** Whether white space, or anything else that is skipped, comes before it. */
  spaced: boolean;
}

const SYMBOLS = new Map(
  Object.entries({
    '+': ['+', '＋'],
    '-': ['-', '−', '–', '—', '‐', '‑', '－'],
    '±': ['±', '+/-', '\\pm'],
    '*': ['*', '.*', '·', '⋅', '×', '∗', '∙', '•', '\\cdot', '\\times', '\\ast'],
    '/': ['/', './', '÷', '∕', '⁄', '\\div'],
    '^': ['^', '.^', '**', 'ˆ'],
    '∠': ['∠', '@', '\\angle'],
    '=': ['=', ':=', '＝'],
    '(': ['(', '\\{'],
    ')': [')', '\\}'],
    '[': ['['],
    ']': [']'],
    '{': ['{'],
    '}': ['}'],
    ',': [','],
    '|': ['|', '\\lvert', '\\rvert'],
    ';': [';'],
    '\n': ['\n', '\r', '\r\n', '\u2028', '\\\\'],
    frac: ['\\frac', '\\dfrac', '\\tfrac', '\\cfrac'],
  }).flatMap(([symbol, spellings]) => spellings.map((spelling) => [spelling, symbol])),
);

export const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

const SPACE = String.raw`[^\S\r\n\u2028]+|[\u200b$&]|[%#][^\r\n]*|\.\.\.[ \t]*\r?\n`;
const LATEX_SPACE = String.raw`\\[,;:! ()[\]]|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![a-zA-Z])`;
const PYTHON = String.raw`(?:np|numpy|math|signal|control)\.(?=[a-zA-Z])|(?:from [\w.]{1,40} )?import [^\r\n]*`;
const SKIPPED = new RegExp(`${SPACE}|${LATEX_SPACE}|${PYTHON}`, 'y');
const NUMBER = /(?:\d+(?:\.(?![*/^.])\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y;
const SUBSCRIPT = String.raw`[₀-₉]+|_\{[\p{L}\d]+\}|_`;
const NAME = new RegExp(
  String.raw`\\(?:mathrm|text|operatorname)\{([a-zA-Z]+)\}|[°√]|\\[a-zA-Z]+(?:${SUBSCRIPT}|\d)*|[^\P{L}ˆ](?:[^\P{L}ˆ]|\d|${SUBSCRIPT})*`,
  'uy',
);
const SYMBOL = /\+\/-|\*\*|\.[*/^]|:=|\r\n|\\[a-zA-Z]+|\\[\\{}]|[\s\S]/uy;
const SUPERSCRIPT = /[⁺⁻]?[⁰¹²³⁴-⁹]+/y;
const PLAIN_LIST = /[-+\d.eE,;\s]*/y;
const PRIMES = /['′’″‴]+/y;
const STRING = /'[\w ]{1,20}'|"[\w ]{1,20}"/y;

export const nameOf = (spelling: string): string =>
  [...spelling.normalize('NFKC').replace(/[\\_{}]/g, '')].map((letter) => LETTERS.get(letter) ?? letter).join('');

/** Keeps brackets matched, and refuses deep nesting before any more is read. */
class Brackets {
  private readonly open: Token[] = [];

  track(token: Token): void {
    if (CLOSERS.has(token.text)) {
      if (this.open.push(token) > MAX_NESTING) throw nestedTooDeep(token);
    } else if (')]}'.includes(token.text)) {
      const opener = this.open.pop();
      if (!opener) throw errorAt(token, `This ${token.text} closes nothing.`);
      const closer = CLOSERS.get(opener.text);
      if (closer !== token.text)
        throw errorAt(token, `Expected ${closer} here, to close the ${opener.text} before it.`);
    }
  }

  get innermost(): string | undefined {
    return this.open.at(-1)?.text;
  }

  finish(): void {
    const opener = this.open.at(-1);
    if (opener) throw errorAt(opener, `This ${opener.text} is never closed. Add a ${CLOSERS.get(opener.text)}.`);
  }
}

export const nestedTooDeep = (span: Span): InputError =>
  errorAt(span, `This is nested deeper than the limit of ${MAX_NESTING}.`);

/** Refuses an overlong list of plain numbers by counting its entries, which is far quicker than tokenizing them. */
function checkListLength(text: string, start: number): void {
  PLAIN_LIST.lastIndex = start + 1;
  PLAIN_LIST.test(text);
  const end = PLAIN_LIST.lastIndex;
  let entries = 0;
  let inEntry = false;
  for (let at = start + 1; at < end; at++) {
    const separates = text[at] <= ' ' || text[at] === ',' || text[at] === ';';
    if (!separates && !inEntry) entries++;
    inEntry = !separates;
  }
  if (entries > MAX_FIR_TAPS) throw errorAt({ start, end }, `This list is past the limit of ${MAX_FIR_TAPS} taps.`);
}

export function tokenize(typed: string): Token[] {
  checkTextbookForms(typed);
  const text = withPrimes(typed);
  if (text.length > MAX_TEXT_LENGTH) throw new InputError('The text is longer than the limit of 16 MB.');
  const bar = /^[ \t]{0,200}-{3,200}[ \t]{0,200}$/m.exec(text);
  if (bar)
    throw new InputError('Write the fraction on one line, as (numerator)/(denominator).', bar.index, bar[0].length);
  const tokens: Token[] = [];
  const brackets = new Brackets();
  let start = 0;
  let end = 0;
  let spaced = false;

  const matches = (pattern: RegExp): boolean => {
    pattern.lastIndex = start;
    const found = pattern.test(text);
    if (found) end = pattern.lastIndex;
    return found;
  };
  const emit = (kind: Token['kind'], value: string) => {
    const token = { kind, text: value, start, end, spaced };
    if (kind === 'symbol') brackets.track(token);
    tokens.push(token);
    spaced = false;
  };

  for (; start < text.length; start = end) {
    if (matches(NUMBER)) emit('number', text.slice(start, end).replace('−', '-'));
    else if (!spaced && tokens.at(-1)?.kind === 'name' && matches(PRIMES)) {
      const name = tokens[tokens.length - 1];
      Object.assign(name, { end, text: name.text + "'".repeat(text.slice(start, end).normalize('NFKC').length) });
    } else if (matches(SKIPPED)) spaced = true;
    else if (matches(SYMBOL) && SYMBOLS.has(text.slice(start, end))) {
      const symbol = SYMBOLS.get(text.slice(start, end)) as string;
      if (symbol === '[') checkListLength(text, start);
      // A line break ends a statement or a row of a list. Within ( ) or { } it is white space.
      if (symbol === '\n' && (brackets.innermost ?? '[') !== '[') spaced = true;
      else emit('symbol', symbol);
    } else if (matches(SUPERSCRIPT)) {
      const power = text.slice(start, end).normalize('NFKC');
      emit('symbol', '^');
      if (power.startsWith('−')) emit('symbol', '-');
      emit('number', power.replace(/\D/, ''));
    } else if (matches(NAME))
      emit('name', nameOf(text.slice(start, end).replace(/^\\\w+\{/, (m) => (m.includes('_') ? m : ''))));
    else if (matches(STRING)) emit('string', text.slice(start + 1, end - 1).toLowerCase());
    else throw errorAt({ start, end }, `“${excerpt(text.slice(start, end))}” has no meaning here.`);
  }
  brackets.finish();
  emit('end', '');
  return tokens;
}

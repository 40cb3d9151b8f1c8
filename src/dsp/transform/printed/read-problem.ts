import { InputError } from '../../input-error.ts';
import { MAX_LETTERS, MAX_OPERATIONS, MAX_TEXT_WITH_LETTERS } from '../../limits.ts';
import { spanOf } from '../../notation/pasted/draft.ts';
import { errorAt, type Span } from '../../notation/syntax.ts';
import { tokenize } from '../../notation/tokens.ts';
import { checkTextLength } from '../read-transform.ts';
import { addBrackets } from './grouping.ts';
import { type Letters, splitLetters } from './letters.ts';
import { type LineKind, type Lines, writeLines } from './lines.ts';
import { readStateSpace, readTransformOperators } from './operators.ts';
import { PrintedText, splitOutsideBrackets } from './printed-text.ts';
import { readLists } from './sample-lists.ts';
import { respell } from './spelling.ts';
import { timeLetterOf } from './time-letter.ts';
import { definedNames, makesSystem } from './vocabulary.ts';

/** A statement gives a named value, or is about transforms, or about signals, or has Z[…] in it. */
export type Role = Exclude<LineKind, 'statement'> | 'value' | 'transform' | 'signal' | 'sampling';

export interface Line extends Span {
  role: Role;
}

/** A problem in plain notation, with all that was read from it. */
export interface Problem extends Letters, Omit<Lines, 'kinds'> {
  printed: PrintedText;
  lines: Line[];
  /** The letter for time. Undefined if there are only transforms. */
  time?: string;
}

/** The letters' values, by name. */
export type Values = Record<string, number>;

/** Forms that would be misread as products, each with what to write instead. */
const REFUSED: [RegExp, string][] = [
  [/(?<!\p{L})[xyhgw]\d?\^?\*(?=\[|\(-?[nkt]\))/u, 'Write the conjugate of a signal as conj(x(n)).'],
  [
    /\([^()=]*(?<!\p{L})[DEq](?![\p{L}\d])[^()=]*\) *[xy](?:[([].[)\]])? *=/u,
    "The operators D, E and q are not read. Write y'(t) or y(n + 1) out.",
  ],
  [/[Δ∇] *[xyf][([]/u, 'Write the difference out, as x(n + 1) - x(n) or x(n) - x(n - 1).'],
];

function roleOf(statement: string, { signals }: Letters, time: string | undefined): Role {
  const tokens = tokenize(statement);
  const isSignal = (k: number) =>
    signals.includes(tokens[k].text.replaceAll("'", '')) && /^[([]$/.test(tokens[k + 1].text);
  const names = tokens.filter(({ kind }, k) => kind === 'name' && !isSignal(k)).map(({ text }) => text);
  if (names.includes('ztransform')) return 'sampling';
  if (names.some((name) => /^[zs]$/i.test(name) || makesSystem(name))) return 'transform';
  if (tokens.some(({ text }, k) => text === time || isSignal(k))) return 'signal';
  return tokens[1].text === '=' ? 'value' : time ? 'signal' : 'transform';
}

/** H(z) and X(z), with nothing else asked, stand for a system and its input. Returns whether a line was added. */
function multiplySystemAndInput(printed: PrintedText): boolean {
  const heads = [...printed.text.matchAll(/([A-Z])\(([zs])\)( *=)?/g)];
  const system = heads.find(([, name, , equals]) => equals && 'HG'.includes(name));
  const input = heads.find(([, name, , equals]) => equals && 'XUR'.includes(name));
  if (heads.length > 2 || !system || !input) return false;
  printed.replace(/$/g, `Y(${input[2]}) = ${system[1]}(${system[2]}) ${input[1]}(${input[2]});`);
  printed.note(`${system[1]} is taken as a system, and ${input[1]} as its input.`);
  return true;
}

function checkCount(count: number, things: string): void {
  if (count > MAX_OPERATIONS) throw new InputError(`This has more ${things} than the limit of ${MAX_OPERATIONS}.`);
}

function rewrite(printed: PrintedText): Problem {
  respell(printed);
  for (const [pattern, advice] of REFUSED) {
    const match = pattern.exec(printed.text);
    if (match) throw errorAt(spanOf(match), advice);
  }
  readStateSpace(printed);
  readTransformOperators(printed);
  const time = timeLetterOf(printed.text);
  if (time) readLists(printed, time);
  const { kinds, ...stated } = writeLines(printed, time);
  if (kinds.length === 2 && multiplySystemAndInput(printed)) kinds.push('statement');
  const letters = splitLetters(printed, time);
  if (letters.parameters.length > 0 && printed.typed.replace(/[%#].*|\s/g, '').length > MAX_TEXT_WITH_LETTERS)
    throw new InputError(
      `A problem with letters is limited to ${MAX_TEXT_WITH_LETTERS} characters. ${letters.parameters[0]} has no value.`,
    );
  checkCount(kinds.filter((kind) => kind === 'assumption').length, 'conditions on its letters');
  checkCount(printed.text.split('ztransform').length - 1, 'Z[…]');
  addBrackets(printed, time, letters);
  checkCount(printed.text.split('conv(').length - 1, 'convolutions');
  const { text } = printed;
  const needsPeriod = text.includes('ztransform') && (time ?? 't') === 't' && !definedNames(text).has('T');
  const parameters = [...new Set([...letters.parameters, ...(needsPeriod ? ['T'] : [])])];
  if (parameters.length > MAX_LETTERS)
    throw new InputError(`This has more letters without a value than the limit of ${MAX_LETTERS}.`);
  const spans = splitOutsideBrackets(text, { start: 0, end: text.length }, /;/g);
  const lines = kinds.map((kind, k) => ({
    ...spans[k],
    role: kind === 'statement' ? roleOf(printed.slice(spans[k]), letters, time) : kind,
  }));
  return { printed, lines, time, ...letters, parameters, ...stated };
}

/** Reads a transform, a signal or an equation as a book prints it. An error's position is in the typed text. */
export function readProblem(typed: string, { takesStarAsConvolution = false } = {}): Problem {
  checkTextLength(typed);
  const printed = new PrintedText(typed, takesStarAsConvolution);
  return printed.draft.traced(() => rewrite(printed));
}

export const linesOf = ({ lines }: Problem, ...roles: Role[]): Line[] =>
  lines.filter(({ role }) => roles.includes(role));

/**
 * The text with only some stretches left, each at its place and ended by a semicolon. After them come the values of
 * the letters that they use, or of all.
 */
export function textOf({ printed: { text } }: Problem, kept: Span[], values: Values, hasAllLetters = false): string {
  const only = kept.reduce(
    (all, { start, end }) => `${all.slice(0, start)}${text.slice(start, end)};${all.slice(end + 1)}`,
    ' '.repeat(text.length),
  );
  const used = Object.entries(values).filter(
    ([name]) => hasAllLetters || new RegExp(`(?<![a-zA-Z])${name}(?![a-zA-Z\\d])`).test(only),
  );
  return used.reduce((all, [name, value]) => `${all}${name} = ${value};`, only);
}

// Cuts a problem into statements, and gives each the conditions that follow it.
import { errorAt, type Span } from '../../notation/syntax.ts';
import { RELATION } from './conditions.ts';
import { type PrintedText, splitOutsideBrackets } from './printed-text.ts';
import { JOINING_WORDS, lettersIn } from './time-letter.ts';
import { definedNames } from './vocabulary.ts';

/** A statement, and what limits it in time. */
export interface Clause extends Span {
  conditions: Span[];
  isOtherwise: boolean;
}

export interface Clauses {
  clauses: Clause[];
  /** The stated region of convergence, or a word such as "causal" that chooses one. */
  region?: Span;
  /** Conditions on the letters, such as |a| < 1. */
  assumptions: Span[];
}

/** A line break next to an operator continues the statement. */
const LINE_BREAK = String.raw`\n(?<![-+*/=] *\n)(?! *[+*/]| +-[^,\n]*(?:\n|$))`;
const SEPARATOR = new RegExp(`[;,]|${LINE_BREAK}|${JOINING_WORDS.source}| (?=otherwise|elsewhere|ROC)`, 'gu');
export const REGION_MEASURE = /^(?:ROC:?)? *(?:\| *z *\||Re *[({[]? *s *[)}\]]?|σ)$/i;
const REGION_WORD =
  /^(?:ROC:? *)?(?:\w(?:[([].[)\]])? +(?:is +)?)?(?:(?:anti-?)?causal|stable|(?:left|right)[- ]sided)$/;
const OTHERWISE = /^(?:otherwise|else(?:where)?)$/;

function trimmed(text: string, { start, end }: Span): Span {
  const stretch = text.slice(start, end);
  return { start: start + stretch.length - stretch.trimStart().length, end: start + stretch.trimEnd().length };
}

/** The stretches between separators. A condition may also follow in brackets, as in 0.5^n (n ≥ 0). */
function chunksOf(text: string): Span[] {
  return splitOutsideBrackets(text, { start: 0, end: text.length }, SEPARATOR).flatMap((part) => {
    const { start, end } = trimmed(text, part);
    const bracketed = /(?:^| )\(([^()]*[<>≤≥][^()]*|[nk] *=[^()]*)\)$/.exec(text.slice(start, end));
    const chunks = bracketed
      ? [
          { start, end: start + bracketed.index },
          { start: end - 1 - bracketed[1].length, end: end - 1 },
        ]
      : [{ start, end }];
    return chunks.filter((chunk) => chunk.start < chunk.end);
  });
}

/** Joins the entries of k = 0, 1, 2, … again. A value before "otherwise" is not one of them. */
function withListsJoined(text: string, chunks: Span[], time: string | undefined): Span[] {
  const words = (span?: Span) => text.slice(span?.start, span?.end ?? 0);
  const joined: Span[] = [];
  for (const [index, chunk] of chunks.entries()) {
    const last = joined.at(-1);
    const followsList =
      last && new RegExp(`^${time} *=`).test(words(last)) && text.slice(last.end, chunk.start).trim() === ',';
    if (followsList && !/[=<>≤≥≠]|even|odd/.test(words(chunk)) && !OTHERWISE.test(words(chunks[index + 1])))
      last.end = chunk.end;
    else joined.push({ ...chunk });
  }
  return joined;
}

function kindOf(words: string, time: string | undefined, defined: Set<string>) {
  const hasRelation = RELATION.test(words);
  if (
    REGION_WORD.test(words) ||
    (hasRelation && words.split(RELATION).some((side) => REGION_MEASURE.test(side.trim())))
  )
    return 'region';
  if (OTHERWISE.test(words)) return 'otherwise';
  if (/\b(even|odd|all)\b/.test(words) || new RegExp(`^${time}(?: *=|(?: [a-z]+)* [a-z]{4,}(?: \\w+)*$)`).test(words))
    return 'condition';
  if (!hasRelation) return 'statement';
  return time && lettersIn(words, defined).has(time) ? 'condition' : 'assumption';
}

export function clausesOf(printed: PrintedText, time: string | undefined): Clauses {
  const { text } = printed;
  const defined = definedNames(text);
  if (time) defined.delete(time);
  const result: Clauses = { clauses: [], assumptions: [] };
  for (const chunk of withListsJoined(text, chunksOf(text), time)) {
    const words = printed.slice(chunk);
    const kind = kindOf(words, time, defined);
    const last = result.clauses.at(-1);
    // A decimal comma stays within its statement, where the parser will name it.
    const hasDecimalComma =
      last?.end === chunk.start - 1 && /^\d,\d$/.test(text.slice(chunk.start - 2, chunk.start + 1));
    if (kind === 'region' && result.region) throw errorAt(chunk, 'The region of convergence is given twice.');
    if (kind === 'region') result.region = chunk;
    else if (kind === 'assumption') result.assumptions.push(chunk);
    else if (kind !== 'statement') {
      if (!last || (RELATION.test(words) && words.includes('=')))
        throw errorAt(chunk, 'Put a comma between a statement and its condition, as in x(n) = 0.5^n, n ≥ 0.');
      if (kind === 'otherwise') last.isOtherwise = true;
      else last.conditions.push(chunk);
    } else if (last && (hasDecimalComma || (words[0] === '=' && last.conditions.length === 0))) last.end = chunk.end;
    else result.clauses.push({ ...chunk, conditions: [], isOtherwise: false });
  }
  return result;
}

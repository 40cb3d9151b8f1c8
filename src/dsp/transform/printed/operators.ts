// Z[…], L[…] and their inverses, and the four matrices of a state-space model.
import { type Edit, spanOf } from '../../notation/pasted/draft.ts';
import { errorAt } from '../../notation/syntax.ts';
import { closerOf, type PrintedText } from './printed-text.ts';
import { lettersIn } from './time-letter.ts';
import { definedNames } from './vocabulary.ts';

/** An operator before its bracket, perhaps after the name of its result: X(z) = Z[…]. */
const OPERATOR = /((?<=^|[;,\n]) *\w+[([][a-z]T?[)\]] *= *)?(?<![\p{L}\d])([ZL])(\^\{?-1\}?|⁻¹)? *(?=[[{(])/gu;
const HEADS = { Z: ['x(k) = ', 'X(z) = '], L: ['x(t) = ', 'X(s) = '] };

/** Z[…] of a function of t or s becomes a call. Any other transform of a whole statement only says what is asked. */
function operatorEdits(text: string, match: RegExpExecArray, defined: Set<string>): Edit[] {
  const [, left = '', operator, inverse] = match;
  const { start, end: open } = spanOf(match);
  const close = closerOf(text, open);
  const letters = lettersIn(text.slice(open, close), defined);
  const isSampled = letters.has('t') || letters.has('s');
  const isConstant = ![...letters].some((name) => /^[nktzsZ]$/.test(name));
  // With round brackets, L(s + 1) and Z(Z - 1) are products.
  const isProduct =
    text[open] === '(' &&
    !inverse &&
    (operator === 'L' ? !letters.has('t') : isConstant || letters.has('z') || letters.has('Z'));
  if (close < 0 || '([{'.indexOf(text[open]) !== ')]}'.indexOf(text[close]) || defined.has(operator) || isProduct)
    return [];
  const isWhole =
    /(^|[;,\n])\s*$/.test(text.slice(0, start)) && /^ *($|[;,\n]|for|where|with)/.test(text.slice(close + 1));
  const replaced = (from: number, opening: string, closing: string): Edit[] => [
    { start: from, end: open + 1, by: [opening] },
    { start: close, end: close + 1, by: [closing] },
  ];
  if (operator === 'Z' && !inverse && (isSampled || !isWhole))
    return replaced(start + left.length, ' ztransform(', ')');
  if (!isWhole && inverse) throw errorAt({ start, end: close + 1 }, 'An inverse transform must stand by itself.');
  // Z[1] is the transform of the step, and the inverse of a constant is an impulse.
  return isWhole ? replaced(start, isConstant ? HEADS[operator as 'Z' | 'L'][inverse ? 1 : 0] : '', '') : [];
}

export function readTransformOperators(printed: PrintedText): void {
  if (/\w\(t\) *=/.test(printed.text))
    printed.replace(/(?<=[;,\n]) *(?:Z[[{])?(\w+)\([nk]T\)[\]}]?\s*$/g, ([, name]) => `Z[${name}(t)]`);
  const { text } = printed;
  const defined = definedNames(text);
  printed.apply([...text.matchAll(OPERATOR)].flatMap((match) => operatorEdits(text, match, defined)));
}

const AT = String.raw`(?:[([].[)\]])?`;
const STATE_EQUATION = new RegExp(
  String.raw`x(?:'${AT}|[([][nk] ?\+ ?1[)\]]) *= *([A-Z]) *x${AT} *\+ *([A-Z]) *u${AT}`,
);
const OUTPUT_EQUATION = new RegExp(String.raw`y${AT} *= *([A-Z]) *x${AT}(?: *\+ *([A-Z]) *u${AT})?`);

/** Bare matrices A, B, C and D become ss(…): in s if a line x' = Ax + Bu says so, and else in z. */
export function readStateSpace(printed: PrintedText): void {
  const { text, typed } = printed;
  const defined = definedNames(text);
  const state = STATE_EQUATION.exec(text);
  const output = OUTPUT_EQUATION.exec(text);
  const a = state?.[1] ?? 'A';
  const b = state?.[2] ?? 'B';
  const c = output?.[1] ?? 'C';
  const d = output?.[2] ?? 'D';
  const hasMatrices = [a, b, c].every((name) => defined.has(name)) && new RegExp(`${a} *= *\\[`).test(text);
  if (!hasMatrices || /\bss *\(/.test(text)) return;
  if (!state)
    printed.notices.push({
      message: 'A, B, C and D are read as a model in discrete time.',
      edit: { label: 'Read it in continuous time', start: typed.length, end: typed.length, text: "\nx' = Ax + Bu" },
    });
  if (!defined.has(d)) printed.note(`${d} is taken as zero.`);
  for (const equation of [STATE_EQUATION, OUTPUT_EQUATION]) printed.replace(new RegExp(equation, 'g'), '');
  printed.replace(/x[([]0[)\]]/g, 'x0');
  printed.replace(/$/g, `\nss(${a}, ${b}, ${c}, ${defined.has(d) ? d : 0}, ${state?.[0].includes("'") ? 0 : 1})`);
}

// Gives one spelling to the signs and words of print and LaTeX.

import { LETTERS } from '../../notation/letters.ts';
import { spanOf } from '../../notation/pasted/draft.ts';
import { errorAt } from '../../notation/syntax.ts';
import { withPrimes } from '../../notation/textbook.ts';
import { closerOf, insertion, type PrintedText } from './printed-text.ts';

const GREEK = new Map([...LETTERS].map(([letter, name]) => [name, letter]));
const TRIGONOMETRIC = '(?:sin|cos|tan)h?';
/** A letter, perhaps with a subscript. */
const SYMBOL = String.raw`\p{L}(?:_\{\w+\}|_\w|\d)?`;
const DOTS: Record<string, number> = { '\u0307': 1, '\u0308': 2, '\u20db': 3 };

const SIGNS: [RegExp, string][] = [
  [/[−–—‐‑－]/g, '-'],
  [/:=|＝|≜/g, '='],
  [/>=|⩾|≧|\\geq?(?:slant)?(?![a-z])/g, '≥'],
  [/<=|⩽|≦|\\leq?(?:slant)?(?![a-z])/g, '≤'],
  [/(?<= )!=|\\neq?(?![a-z])/g, '≠'],
  // MATLAB continues a line with three points.
  [/(?<!, *)\.\.\. *\n/g, ' '],
  [/\\[lc]?dots|⋯|\. ?\. ?\./g, '…'],
  [/\\infty|\binf(?:inity)?\b/g, '∞'],
  [/\\(?:ast|star|circledast)(?![a-z])|[⊛⋆✱]/g, '∗'],
  [/\\math(?:cal|scr)\{Z\}|[𝒵𝓩ℨ]/gu, 'Z'],
  [/\\math(?:cal|scr)\{L\}|[ℒ𝓛]/gu, 'L'],
  [/\\math(?:bb|bf)\{1\}|𝟙/gu, '1'],
  [/\\uparrow/g, '↑'],
  [/\\\\/g, '\n'],
  [/\\(?:left|right)(?![a-z])\.?|\\[,;:! ()[\]]|\\(?:begin|end)\{(?:cases|aligned)\}|\\displaystyle/g, ' '],
  [/\\\{/g, '{'],
  [/\\\}/g, '}'],
  [/\\[lr]vert/g, '|'],
  // In LaTeX, a tab or a wide space sets a condition off.
  [/(?:&|\\q?quad)(?! *=)(?=[^\n&]*?(?:[<>≤≥≠=]|otherwise|even|odd))/g, ','],
  [/&|\\q?quad/g, ' '],
  [/[′’]/g, "'"],
  [/″/g, "''"],
  [/‴/g, "'''"],
  [/µ/g, 'μ'],
  [/ϕ/g, 'φ'],
  [/\.\s*$/g, ''],
];

function readCommands(printed: PrintedText): void {
  printed.replace(/\\(?:text|mathrm|mbox|operatorname)\{([^{}]*)\}/g, ([, words]) => ` ${words} `);
  for (const [pattern, spelling] of SIGNS) printed.replace(pattern, spelling);
  printed.replace(/\\(?:var)?([a-zA-Z]+)/g, ([, name]) => GREEK.get(name));
  printed.replace(/√/g, ' sqrt ');
  printed.replace(new RegExp(String.raw`\\(${TRIGONOMETRIC}|exp|ln|log)(?![a-z])`, 'g'), ([, name]) => ` ${name}`);
  printed.replace(/\\binom\{([^{}]*)\}\{([^{}]*)\}/g, ([, top, bottom]) => ` binomial(${top}, ${bottom})`);
  printed.replace(/(?<!\p{L})(?:C|nchoosek)(?=\([^(),]+,[^(),]+\))/gu, 'binomial');
  printed.replace(/[₀-₉]+/g, ([digits]) => digits.normalize('NFKC'));
  printed.replace(/[⁻⁺]?[⁰¹²³⁴-⁹]*[ⁿᵏᵗ][⁻⁺⁰¹²³⁴-⁹]*/g, ([power]) => `^{${power.normalize('NFKC').replace(/−/g, '-')}}`);
  printed.replace(/[½⅓⅔¼¾⅕⅙⅛]/g, ([share]) => `(${share.normalize('NFKC').replace('⁄', '/')})`);
}

function readDerivatives(printed: PrintedText): void {
  const primes = (order = '1') => "'".repeat(Number(order.normalize('NFKC').replace(/\D/g, '')));
  printed.replace(/\p{L}[\u0307\u0308\u20db]|[ẋẍẏÿżḣẇẅṙėëḟġü]/gu, ([dotted]) => {
    const [letter, dots] = dotted.normalize('NFD');
    return letter + "'".repeat(DOTS[dots]);
  });
  const order = String.raw`(\^\{?\d\}?|[²³⁴])?`;
  const byTime = String.raw`dt(?:\^\{?\d\}?|[²³⁴])?`;
  const signal = String.raw`(${SYMBOL})(?:\(t\)|(?=\(0))?`;
  for (const form of [
    `d${order} ?${signal} ?/ ?${byTime}`,
    String.raw`\\frac\{d${order} ?${signal}\}\{${byTime}\}`,
    String.raw`\(d${order}/${byTime}\) ?${signal}(?![\p{L}^])`,
    String.raw`d${order}/${byTime} ${signal}(?![\p{L}^])`,
    String.raw`\\frac\{d${order}\}\{${byTime}\} ?${signal}(?![\p{L}^])`,
  ])
    printed.replace(new RegExp(form, 'gu'), ([, power, name]) => ` ${name}${primes(power)}`);
  printed.replace(new RegExp(String.raw`d(${SYMBOL})(\(0[-+]?\))/dt`, 'gu'), ([, name, at]) => `${name}'${at}`);
  printed.replace(/(?<!\p{L})([xy])(?:\^\{?\((\d)\)\}?|⁽(.)⁾)/gu, ([, name, a, b]) => name + primes(a ?? b));
  printed.draft.text = withPrimes(printed.text);
  const rest = /[/{] ?dt(?!\p{L})|[∫∑Σ∏]|\\(?:int|sum|prod)/u.exec(printed.text);
  if (rest && !/dt *=/.test(printed.text))
    throw errorAt(
      spanOf(rest),
      rest[0].includes('d')
        ? 'Only a named signal can be differentiated. Define it as x(t) = …, and write dx/dt.'
        : 'Sums and integrals are not read. The running sum of a signal x is x ∗ u, and so is its integral.',
    );
}

/** a_n and a_{n-1} become a(n) and a(n-1), and then a_0 becomes a(0). */
function readSubscripts(printed: PrintedText): void {
  printed.replace(/[ₙₖ][₊₋\d]*/g, ([index]) => `_{${index.normalize('NFKC').replace('−', '-')}}`);
  const indexed = [...printed.text.matchAll(/([a-zA-Z])_(?:[{(][nk] ?[-+] ?\d+[})]|\{?[nk]\}? *=(?=[^;\n]*[nk]))/g)];
  for (const name of new Set(indexed.map(([, letter]) => letter)))
    printed.replace(
      new RegExp(String.raw`${name}(?:_[{(]([^{}()]+)[})]|_([nk]|-?\d+)|(\d+)(?= *=))`, 'g'),
      ([, braced, bare, digits]) => `${name}(${braced ?? bare ?? digits})`,
    );
}

/** sin²(x) becomes (sin(x))², and sin² ωt becomes (sin ωt)². */
function readPowersOfFunctions(printed: PrintedText): void {
  const { text } = printed;
  const powers = text.matchAll(new RegExp(String.raw`(${TRIGONOMETRIC}) *(?:\^\{?(\d)\}?|([²³])) *`, 'g'));
  printed.apply(
    [...powers].flatMap((match) => {
      const { start, end } = spanOf(match);
      const bare = /^[^-+*=,;()\n]*?[nkt]T?(?:\/\d+)?(?![a-z])/.exec(text.slice(end));
      const last = text[end] === '(' ? closerOf(text, end) + 1 : end + (bare?.[0].length ?? -end);
      const power = match[2] ?? match[3].normalize('NFKC');
      return last > 0 ? [{ start, end, by: [`(${match[1]} `] }, insertion(last, `)^${power} `)] : [];
    }),
  );
}

/** 1(k), u_s(t) and μ[n] are the unit step, and δ₀(k) is the impulse. */
function readSteps(printed: PrintedText): void {
  const { text } = printed;
  printed.replace(/(?:(?<![\d._^]|\^-|[^\P{L}nktT])1|u_?s|u_\{(?:s|-1)\}|μ|step|(?<!\p{L})H)(?=[([])/gu, (match) => {
    const { end } = spanOf(match);
    const argument = text.slice(end, closerOf(text, end) + 1);
    const isDefined = match[0] !== '1' && (text.includes(`${match[0]}${argument} =`) || text.includes(`${match[0]} =`));
    if (!/[nkt]/.test(argument) || /[zs]/.test(argument) || isDefined) return undefined;
    // A bracket after μ may as well be a factor, so only μ[n - 1] and μ(t) count.
    if (match[0] === 'μ' && !/^(\[.*|\(.\))$/.test(argument)) return undefined;
    printed.note(`${match[0]}(…) is the unit step.`);
    return ' heaviside';
  });
  printed.replace(/δ_?[0DK](?=[([])/g, 'δ');
}

/** The braces round the lines of a piecewise signal say nothing, and print often leaves the second one out. */
function dropBracesOfCases(printed: PrintedText): void {
  const blanked = (text: string, at: number) => (at < 0 ? text : `${text.slice(0, at)} ${text.slice(at + 1)}`);
  for (const match of printed.text.matchAll(/= *\{/g)) {
    const { text } = printed;
    const open = spanOf(match).end - 1;
    const close = closerOf(text, open);
    if (/[<>≤≥≠=]|otherwise|even|odd/.test(text.slice(open, close < 0 ? undefined : close)))
      printed.draft.text = blanked(blanked(text, open), close);
  }
}

/** In "T = 0.1 s" the s is a unit, and not the variable. "ω = 2 rad/s" and "a is real" say nothing more either. */
function readUnits(printed: PrintedText): void {
  const value = String.raw`(?<=(?:^|[,;\n]) *(?:T(?:_?[sid0])?|τ|tau) *= *)([\d.]+(?:\/\d+)?)`;
  const end = String.raw`(?= *(?:$|[,;\n]))`;
  printed.replace(new RegExp(`${value} *(m?)s(?:ec(?:ond)?s?)?${end}`, 'gu'), ([, number, milli]) =>
    milli ? `${number}/1000` : number,
  );
  printed.replace(new RegExp(String.raw`(?<=\d) *rad(?:\/s(?:ec)?)?${end}`, 'g'), '');
  printed.replace(
    new RegExp(`, *(?:where +)?${SYMBOL} +(?:is +(?:an? +)?)?(?:real|(?:real +)?constant)${end}`, 'gu'),
    '',
  );
}

export function respell(printed: PrintedText): void {
  readCommands(printed);
  readUnits(printed);
  readDerivatives(printed);
  readSubscripts(printed);
  readPowersOfFunctions(printed);
  // A digit after a letter is a subscript, except in sin2t and n0.5^n.
  printed.replace(new RegExp(String.raw`(?<=${TRIGONOMETRIC})(?=\d)`, 'g'), ' ');
  printed.replace(/(?<=(?<!\p{L})[nkt])(?=\d+\.\d|[1-9]\d*\^)/gu, ' ');
  readSteps(printed);
  printed.replace(/(\([^()]*\)|\d+|\p{L})!/gu, ([, value]) => ` factorial(${value})`);
  printed.replace(
    /\((\p{L}\d?) ?[∗*] ?(\p{L}\d?)\)([([][nkt][)\]])/gu,
    ([, first, second, time]) => `(${first}${time} ∗ ${second}${time})`,
  );
  dropBracesOfCases(printed);
}

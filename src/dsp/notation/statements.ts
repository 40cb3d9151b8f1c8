import { Cursor } from './cursor.ts';
import { ExpressionParser } from './expression-parser.ts';
import { Names, type SignalNames } from './names.ts';
import { type Expression, errorAt, type Notice, type Span, type Statement } from './syntax.ts';
import { CLOSERS, type Token, tokenize } from './tokens.ts';

/** A statement's tokens, cut at each `=`. */
type Sides = Span & { sides: Token[][] };

const isSymbol = (token: Token | undefined, symbols: string): boolean =>
  token?.kind === 'symbol' && symbols.includes(token.text);

function splitStatements(tokens: Token[]): Sides[] {
  const statements: Sides[] = [];
  let sides: Token[][] = [[]];
  let depth = 0;
  let first: Token | undefined;
  let last: Token | undefined;
  tokens.forEach((token, index) => {
    const next = tokens[index + 1];
    // An operator on either side of a line break continues the statement. A leading minus may also start a new one, so
    // it counts only if it is indented.
    const continues = isSymbol(last, '+-*/=') || isSymbol(next, '+*/=') || (isSymbol(next, '-') && next.spaced);
    if (depth === 0 && isSymbol(token, '\n') && continues) return;
    const startsDefinition = isSymbol(token, ',') && next.kind !== 'number';
    if (token.kind === 'end' || (depth === 0 && (isSymbol(token, ';\n') || startsDefinition))) {
      if (first && last) statements.push({ sides, start: first.start, end: last.end });
      sides = [[]];
      first = undefined;
      last = undefined;
      return;
    }
    first ??= token;
    last = token;
    if (token.kind === 'symbol') depth += Number(CLOSERS.has(token.text)) - Number(isSymbol(token, ')]}'));
    if (depth === 0 && isSymbol(token, '=')) sides.push([]);
    else sides[sides.length - 1].push(token);
  });
  return statements;
}

/**
 * A pattern to match a side's form against: z and s become z, and any other name N, so H(s) is `N(z)`. Empty for a long
 * side.
 */
const shapeOf = (side: Token[]): string =>
  side.length > 16
    ? ''
    : side.map(({ kind, text }) => (kind !== 'name' ? text : /^[zs]$/i.test(text) ? 'z' : 'N')).join('');

const isNameOfZ = (side: Token[]): boolean => /^[Nz]\(z(\^\{?-1\}?)?\)$/.test(shapeOf(side));
const isOutputOverInput = (side: Token[]): boolean => /^(N\(z\)\/N\(z\)|frac\{N\(z\)\}\{N\(z\)\})$/.test(shapeOf(side));
/** Recognises MATLAB's `z = tf('z', Ts)` and `s = tf('s')`, which are skipped: z and s already mean that here. */
const declaresZ = ({ sides }: Sides): boolean => shapeOf(sides[0]) === 'z' && sides[1]?.[2]?.kind === 'string';

function definedName({ sides: [left, right] }: Sides): Token | undefined {
  return right && left[0]?.kind === 'name' && !left[0].text.endsWith("'") && (left.length === 1 || isNameOfZ(left))
    ? left[0]
    : undefined;
}

export interface Parsed {
  statements: Statement[];
  names: Names;
  notices: Notice[];
  /** Whether the text uses a name without defining it. */
  mentions(name: string): boolean;
  /** Whether the text has any derivative, such as y'. */
  hasPrimes: boolean;
  /** Whether the text has a derivative of this name. */
  isDerived(name: string): boolean;
}

export function parseStatements(text: string, about?: SignalNames): Parsed {
  const seen = new Set<string>();
  const split = splitStatements(tokenize(text)).filter((statement) => !declaresZ(statement));
  const names = new Names(about);
  const notices = [] as Notice[];
  for (const statement of split) {
    const name = definedName(statement);
    if (name?.text === 'z') throw errorAt(name, 'z is the variable, so it cannot be given a value.');
    if (statement.sides.length > 1 && statement.sides[0][0]?.text === '[') {
      throw errorAt(statement, 'A function here gives one system, not lists. Leave out the […] = before it.');
    }
    if (name) names.define(name.text, statement.sides[0].length > 1);
  }

  const statements = split.map((statement): Statement => {
    const { sides, start, end } = statement;
    const parse = (side: Token[]): Expression => {
      const stop: Token = { kind: 'end', text: '', start, end, spaced: true };
      const tokens = side.flatMap((token, k) =>
        token.kind === 'name' ? names.separate(token, side[k + 1] ?? stop) : token,
      );
      for (const token of tokens) if (token.kind === 'name') seen.add(token.text);
      const cursor = new Cursor(text, [...tokens, stop]);
      const expression = new ExpressionParser(cursor, names, notices).expression();
      if (cursor.peek().kind !== 'end') throw cursor.unexpected();
      return expression;
    };
    // In a chain such as H(z) = Y(z)/X(z) = …, the last form is the one that counts.
    const last = sides[sides.length - 1];
    const name = definedName(statement);
    const chained = sides.length > 2 && !sides.slice(1, -1).every(isOutputOverInput) && sides[0].length === 1;
    if (name && !chained)
      return { kind: 'definition', name: name.text, ofZ: sides[0].length > 1, value: parse(last), start, end };
    if (sides.length === 1 || isOutputOverInput(sides[0]))
      return { kind: 'expression', value: parse(last), start, end };
    if (sides.length > 2)
      throw errorAt(statement, 'This has more than one =. Put a ; or a new line between statements.');
    return { kind: 'equation', left: parse(sides[0]), right: parse(last), start, end };
  });
  const derived = new Set([...seen].filter((name) => name.endsWith("'")).map((name) => name.replaceAll("'", '')));
  const mentions = (name: string) =>
    (seen.has(name) && !names.isDefined(name)) ||
    (name === 's' &&
      ((seen.has('S') && !names.isDefined('S')) ||
        split.some(({ sides: [left] }) => isNameOfZ(left) && left[2].text === 's')));
  return { statements, names, notices, mentions, hasPrimes: derived.size > 0, isDerived: (name) => derived.has(name) };
}

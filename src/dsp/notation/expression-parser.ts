import { MAX_NESTING } from '../limits.ts';
import type { Cursor } from './cursor.ts';
import { parseMatrix, type Spacing } from './matrix-parser.ts';
import { NAMED_SIGNAL, type Names } from './names.ts';
import { lostExponents, shortExponent } from './surprises.ts';
import { type Expression, errorAt, excerpt, type Node, type Notice, type Sign } from './syntax.ts';
import { CLOSERS, nestedTooDeep, type Token } from './tokens.ts';

const SIGNS = ['+', '-', '±'];

/**
 * A recursive-descent parser. From the lowest precedence to the highest: sums, ∠, products and juxtaposition, signs,
 * powers, units.
 */
export class ExpressionParser {
  private depth = 0;
  private spacing: Spacing = 'free';
  /** Within |…|, where the next bar closes the absolute value and does not open another. */
  private isInBars = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly names: Names,
    private readonly notices: Notice[],
  ) {}

  expression(spacing: Spacing = 'free'): Expression {
    const { cursor, spacing: outer } = this;
    this.spacing = spacing;
    const terms: Node<'sum'>['terms'] = [{ sign: '+', term: this.polar() }];
    while (cursor.isAt(...SIGNS) && !this.signStartsEntry(terms)) {
      terms.push({ sign: cursor.next().text as Sign, term: this.polar() });
    }
    this.spacing = outer;
    if (terms.length > 2) this.addNotice(lostExponents(cursor.text, terms));
    return terms.length === 1 ? terms[0].term : { kind: 'sum', terms, start: terms[0].term.start, end: cursor.end };
  }

  private addNotice(notice: Notice | undefined): void {
    if (notice) this.notices.push(notice);
  }

  /** As in MATLAB, `[1 -2]` has two entries and `[1 - 2]` has one. As NumPy prints it, `[1 -2j]` has one too. */
  private signStartsEntry(terms: Node<'sum'>['terms']): boolean {
    const { cursor } = this;
    const sign = cursor.peek();
    if (this.spacing === 'free' || sign.text === '±' || !sign.spaced || cursor.peek(1).spaced) return false;
    const isImaginary = cursor.peek(1).kind === 'number' && cursor.peek(2).text === 'j' && !cursor.peek(2).spaced;
    return !(isImaginary && terms.length === 1 && cursor.peek(-1).kind === 'number');
  }

  private polar(): Expression {
    const radius = this.product();
    if (!this.cursor.accept('∠')) return radius;
    return { kind: 'polar', radius, angle: this.product(), start: radius.start, end: this.cursor.end };
  }

  /** Whether the next token starts a factor that is multiplied without a *, as in `2z` or `(z - 1)(z + 1)`. */
  private isJuxtaposed(): boolean {
    const token = this.cursor.peek();
    if (token.spaced && this.spacing === 'spaces') return false;
    if (token.kind === 'number')
      return (
        (this.cursor.peek(-1).kind !== 'number' || this.isBaseOfPower()) && !(token.spaced && this.spacing === 'commas')
      );
    return (
      token.kind === 'name' ||
      this.cursor.isAt('(', '{', 'frac') ||
      (!this.isInBars && this.cursor.isAt('|')) ||
      (this.spacing === 'free' && this.cursor.isAt('['))
    );
  }

  /**
   * Whether the next number is the base of a power, as in `n^2 0.5^n` or `3 2^n`. Any other two numbers in a row are
   * more likely a typing error.
   */
  private isBaseOfPower(): boolean {
    const { cursor } = this;
    return this.names.isAboutSignals && cursor.peek().spaced && cursor.peek(1).text === '^';
  }

  private product(): Expression {
    const { cursor } = this;
    const { start } = cursor.peek();
    const factors = [{ divides: false, factor: this.signed() }];
    while (cursor.isAt('*', '/') || this.isJuxtaposed()) {
      const divides = cursor.accept('/');
      if (!divides) cursor.accept('*');
      const first = factors.push({ divides, factor: this.signed() }) - 1;
      this.addNotice(shortExponent(cursor.text, factors[first - 1].factor, factors[first].factor));
      if (!divides || !this.isJuxtaposed()) continue;
      // `a/b c` is read as (a/b)·c, with a notice, unless that is clearly meant: in `5/6 z`, or where c is a sequence.
      // fraction.
      const plainFraction = cursor.peek().spaced && factors[first].factor.kind === 'number';
      while (this.isJuxtaposed()) factors.push({ divides: false, factor: this.signed() });
      const run = factors.slice(first).map(({ factor }) => factor);
      if (!plainFraction && !run.some(({ kind }) => kind === 'sequence')) this.addDivisionNotice(start, run);
    }
    return factors.length === 1 ? factors[0].factor : { kind: 'product', factors, start, end: cursor.end };
  }

  private addDivisionNotice(start: number, [divisor]: Expression[]): void {
    const { text, end } = this.cursor;
    const head = text.slice(start, divisor.end);
    const tail = text.slice(divisor.end, end).trim();
    const all = `(${text.slice(divisor.start, end)})`;
    this.notices.push({
      message: `Read as ${excerpt(head)} times ${excerpt(tail)}.`,
      edit: { label: `Divide by ${excerpt(all)}`, start: divisor.start, end, text: all },
    });
  }

  private signed(): Expression {
    const { cursor } = this;
    const first = cursor.peek();
    if (++this.depth > MAX_NESTING + 1) throw nestedTooDeep(first);
    let result: Expression;
    if (cursor.isAt(...SIGNS)) {
      const terms = [{ sign: cursor.next().text as Sign, term: this.signed() }];
      result = { kind: 'sum', terms, start: first.start, end: cursor.end };
    } else {
      result = this.primary();
      if (cursor.accept('^')) {
        result = { kind: 'power', base: result, exponent: this.signed(), start: first.start, end: cursor.end };
      }
      const unit = this.names.unitOf(cursor.peek());
      if (unit) result = { kind: 'unit', value: result, unit, start: first.start, end: cursor.next().end };
    }
    this.depth--;
    return result;
  }

  private primary(): Expression {
    const { cursor } = this;
    const { kind, text, start, end } = cursor.peek();
    if (kind === 'name') return this.named(cursor.next());
    if (kind === 'number' || kind === 'string') {
      cursor.next();
      return { kind, text, start, end };
    }
    if (cursor.isAt('[')) return parseMatrix(cursor, (spacing) => this.expression(spacing));
    if (!this.isInBars && cursor.accept('|')) return this.absoluteValue(start);
    if (!cursor.accept('frac')) return this.group();
    const factors = [false, true].map((divides) => ({ divides, factor: this.group() }));
    return { kind: 'product', factors, start, end: cursor.end };
  }

  private absoluteValue(start: number): Expression {
    this.isInBars = true;
    const args = [this.expression()];
    this.cursor.expect('|');
    this.isInBars = false;
    return { kind: 'call', name: 'abs', args, start, end: this.cursor.end };
  }

  private group(): Expression {
    const { cursor } = this;
    if (!cursor.isAt('(', '{', '[')) throw cursor.unexpected();
    const opener = cursor.next();
    const inner = this.expression();
    cursor.expect(CLOSERS.get(opener.text) as string);
    // The span includes the brackets. A number is wrapped in a sum instead, so that it keeps the span that its slider
    // rewrites.
    return inner.kind === 'number'
      ? { kind: 'sum', terms: [{ sign: '+', term: inner }], start: opener.start, end: cursor.end }
      : { ...inner, start: opener.start, end: cursor.end };
  }

  /** Parses what starts with a name: a call, a defined G(…), a sequence such as x[n-1], or the name alone. */
  private named(token: Token): Expression {
    const { cursor, names } = this;
    const { text: name, start } = token;
    const opens = cursor.isAt('(', '[') && !(cursor.peek().spaced && this.spacing === 'spaces');
    if (opens && names.isSignal(name)) return { kind: 'sequence', name, index: this.group(), start, end: cursor.end };
    if (names.isFunction(name) && !cursor.isAt('[')) {
      return { kind: 'call', name: name.toLowerCase(), args: this.arguments(token), start, end: cursor.end };
    }
    const inner = cursor.peek(1);
    if (opens && names.isDefined(name)) {
      const justZ = /^[zs]$/i.test(inner.text) && cursor.peek(2).text === ')';
      if (justZ || names.isOfZ(name)) return { kind: 'apply', name, argument: this.group(), start, end: cursor.end };
    }
    const indexed = /^[nk]$/i.test(inner.text) && !names.isDefined(inner.text);
    const isValue = names.isDefined(name) || names.isConstant(name) || names.isTime(name);
    if (opens && (!isValue || (indexed && !names.isAboutSignals))) {
      if (!indexed && name.replaceAll("'", '').length > 2 && !NAMED_SIGNAL.test(name))
        throw errorAt(token, `There is no function called “${excerpt(name)}”.`);
      return { kind: 'sequence', name, index: this.group(), start, end: cursor.end };
    }
    return { kind: 'name', name, start, end: token.end };
  }

  private arguments(name: Token): Expression[] {
    const { cursor } = this;
    if (cursor.isAt('{')) return [this.group()];
    if (!cursor.accept('(')) {
      // An argument without brackets: `cos w` is unambiguous, but `cos w T` and `cos 2w` have two readings.
      const argument = cursor.peek();
      const after = cursor.peek(1);
      const alone = after.kind !== 'name' || after.text.toLowerCase() === 'z';
      if (
        !alone ||
        (argument.kind !== 'name' && argument.kind !== 'number') ||
        (argument.kind === 'number' && after.kind === 'name')
      ) {
        throw errorAt(name, `Put brackets round the argument: ${name.text}(…).`);
      }
      return [this.signed()];
    }
    const args: Expression[] = [];
    while (!cursor.accept(')')) {
      if (args.length > 0) cursor.expect(',');
      args.push(this.expression());
    }
    return args;
  }
}

import { Big, sumOf } from '../../algebra/big.ts';
import { exp, ln, PI, raisedTo, sizeOf } from '../../algebra/big-functions.ts';
import { fromDecimal } from '../../algebra/fractions.ts';
import type { Expression } from '../../notation/syntax.ts';
import { TooHard } from './atom.ts';

const { J, ONE } = Big;
const cos = (x: Big) =>
  exp(x.times(J))
    .plus(exp(x.times(J).negated))
    .over(2);
const sqrt = (x: Big) =>
  x.isReal && x.sign < 0 ? raisedTo(x.negated, Big.of(0.5)).times(J) : raisedTo(x, Big.of(0.5));

const FUNCTIONS: Record<string, (x: Big) => Big> = {
  exp,
  ln,
  sqrt,
  cos,
  sin: (x) => cos(x.minus(PI.over(2))),
  abs: sizeOf,
  acos: (x) => ln(x.plus(sqrt(ONE.minus(x.times(x))).times(J))).imaginary,
  atan: (x) => ln(ONE.plus(x.times(J))).imaginary,
  factorial: (x) => Array.from({ length: Math.max(0, x.toNumber()) }).reduce((all: Big, _, k) => all.times(k + 1), ONE),
  u: (x) => Big.of(Number(x.sign >= 0)),
  delta: (x) => Big.of(Number(x.isZero)),
};

/** The value of a printed answer, to 80 digits. It knows only what such an answer is made of. */
export function valueOfExpression(node: Expression, values: Record<string, Big>): Big {
  const inner = (child: Expression) => valueOfExpression(child, values);
  if (node.kind === 'number') return Big.of(fromDecimal(node.text));
  if (node.kind === 'sum')
    return sumOf(node.terms.map(({ sign, term }) => (sign === '-' ? inner(term).negated : inner(term))));
  if (node.kind === 'product') {
    // A step that is zero spares the rest, which may have no value there.
    const isOff = node.factors.some(({ factor }) => factor.kind === 'sequence' && inner(factor).isZero);
    return isOff
      ? Big.ZERO
      : node.factors.reduce(
          (all, { divides, factor }) => (divides ? all.over(inner(factor)) : all.times(inner(factor))),
          ONE,
        );
  }
  if (node.kind === 'power') {
    const exponent = inner(node.exponent);
    const whole = Math.round(exponent.toNumber());
    return exponent.equals(Big.of(whole)) ? inner(node.base).power(whole) : raisedTo(inner(node.base), exponent);
  }
  const argument = node.kind === 'call' ? node.args[0] : node.kind === 'sequence' ? node.index : undefined;
  const name = 'name' in node ? node.name.replaceAll("'", '') : '';
  const value = argument ? FUNCTIONS[name]?.(inner(argument)) : (values[name] ?? { pi: PI, j: J }[name]);
  if (!value) throw new TooHard('it depends on time in a way that no table has');
  return value;
}

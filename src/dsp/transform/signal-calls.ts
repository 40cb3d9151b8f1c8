// The functions of several signals: piecewise definitions with their conditions, and binomial coefficients.
import { Big } from '../algebra/big.ts';
import { PI } from '../algebra/big-functions.ts';
import { InputError } from '../input-error.ts';
import { MAX_CLOSED_FORM_ORDER } from '../limits.ts';
import { Piecewise } from './piecewise.ts';
import { SIGNAL_FUNCTIONS, step } from './signal-functions.ts';

const MINUS_ONE = Big.of(-1);
const minus = (a: Piecewise, b: Piecewise): Piecewise => a.plus(b.scaled(MINUS_ONE));
const constantLike = ({ variable }: Piecewise, value: number): Piecewise =>
  Piecewise.polynomial(variable, Big.of(value));
const not = (condition: Piecewise): Piecewise => minus(constantLike(condition, 1), condition);
/** In t, a single instant changes no transform. */
const equal = (a: Piecewise, b: Piecewise): Piecewise => step(minus(a, b)).times(step(minus(b, a)));

/** (1 + cos πn)/2 */
export function even(time: Piecewise): Piecewise {
  if (time.variable === 's') throw new InputError('Only a count of samples can be even or odd.');
  const cosine = SIGNAL_FUNCTIONS.get('cos') as (signal: Piecewise) => Piecewise;
  return cosine(time.scaled(PI)).plus(constantLike(time, 1)).scaled(Big.of(0.5));
}

/** Values alternate with their conditions. A last value without one holds wherever none of them does. */
function cases(...args: Piecewise[]): Piecewise {
  let sum = constantLike(args[0], 0);
  let covered = sum;
  for (let k = 0; k < args.length; k += 2) {
    const value = args[k];
    const condition = args[k + 1] ?? not(covered);
    if (!minus(value, sum).times(condition.times(covered)).isZero)
      throw new InputError('Two lines of this signal give different values for the same time.');
    const fresh = condition.times(not(covered));
    sum = sum.plus(value.times(fresh));
    covered = covered.plus(fresh);
  }
  return sum;
}

/** x(x - 1)…(x - m + 1)/m!, where the lower entry, or the difference of the two, is a whole number m. */
function binomial(top: Piecewise, bottom: Piecewise): Piecewise {
  const count = (bottom.constant ?? minus(top, bottom).constant)?.toNumber() ?? -1;
  if (!Number.isInteger(count) || count < 0 || count > MAX_CLOSED_FORM_ORDER)
    throw new InputError(`A binomial coefficient must choose a fixed number, from 0 to ${MAX_CLOSED_FORM_ORDER}.`);
  return Array.from({ length: count }, (_, k) => minus(top, constantLike(top, k)).scaled(Big.ONE.over(k + 1))).reduce(
    (all, factor) => all.times(factor),
    constantLike(top, 1),
  );
}

export const COMPOUND_FUNCTIONS = new Map<string, (...args: Piecewise[]) => Piecewise>(
  Object.entries({
    atmost: (a: Piecewise, b: Piecewise) => step(minus(b, a)),
    below: (a: Piecewise, b: Piecewise) => not(step(minus(a, b))),
    equal,
    unequal: (a: Piecewise, b: Piecewise) => not(equal(a, b)),
    even,
    odd: (time: Piecewise) => not(even(time)),
    cases,
    binomial,
  }),
);

import { Big } from '../../algebra/big.ts';
import { asTyped } from '../../algebra/recognise.ts';
import type { Values } from '../printed/read-problem.ts';
import type { Symbolic } from './symbolic.ts';
import { expressionOf } from './to-expression.ts';
import { valueOfExpression } from './value.ts';

/** value > 0, value ≥ 0 or value ≠ 0, or that the value is a whole number. */
export interface Condition {
  value: Symbolic;
  relation: '>' | '≥' | '≠' | 'whole';
}

/**
 * One value for each letter. Where a formula depends on an order, such as which of two steps comes first, these values
 * decide, and the decision is kept as a condition of the formula.
 */
export class Case {
  readonly values: Record<string, Big>;
  private readonly known = new Map<string, Condition>();

  constructor(values: Values) {
    this.values = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, asTyped(value)]));
  }

  get conditions(): Condition[] {
    return [...this.known.values()];
  }

  valueOf(value: Symbolic): Big {
    return value.fraction ? Big.of(value.fraction) : valueOfExpression(expressionOf(value), this.values);
  }

  assume(value: Symbolic, relation: Condition['relation']): void {
    if (Object.keys(this.values).some((letter) => value.mentions(letter)))
      this.known.set(`${value.key} ${relation}`, { value, relation });
  }

  /** Whether the value is zero or more, which from now on is taken to hold for all values of the letters. */
  isAtLeastZero(value: Symbolic): boolean {
    const holds = this.valueOf(value).sign >= 0;
    this.assume(holds ? value : value.negated, holds ? '≥' : '>');
    return holds;
  }
}

import { Big, sumOf } from '../algebra/big.ts';
import { timesPowerOfX, trimmed } from '../algebra/big-polynomial.ts';
import { product, reciprocal, sum } from '../system/compose.ts';
import { lowestTerms } from '../system/lowest-terms.ts';
import { System } from '../system/system.ts';
import { type ClosedForm, fromZeroOn, joined } from './closed-form.ts';
import { responseTo } from './convolution.ts';
import { combineLikeDelays } from './delays.ts';
import { rationalTransformOf, systemOf, transformOf } from './forward.ts';
import { closedFormOf, regionThrough } from './inverse.ts';
import type { InitialValueProblem } from './problem.ts';
import { type DelayedPart, fromParts, partsOf, type RationalOrDelayed } from './transform.ts';

export type Part = 'total' | 'zeroInput' | 'zeroState';

export interface Solution {
  forms: Record<Part, ClosedForm>;
  /** The transformed equation is characteristic · Y = forcing + initial, where Y is the unilateral transform of y. */
  characteristic: System;
  forcing: RationalOrDelayed;
  initial: System;
}

/**
 * Solves by the unilateral transform. The initial values give the zero-input response, and the forcing function gives
 * the zero-state response.
 */
export function solved({ weights, lowest, forcing, initial, first, isAtRest }: InitialValueProblem): Solution {
  const { variable } = forcing;
  // The coefficient of x^k is Σ weights[k + 1 + i] · initial[i], from the shift or the differentiation theorem.
  const initialPolynomial = trimmed(
    initial.map((_, power) => sumOf(weights.slice(power + 1).map((weight, i) => weight.times(initial[i] ?? Big.ZERO)))),
  );
  const characteristic = systemOf(weights);
  const input = forcing.toClosedForm();
  const overCharacteristic = (system: System) => product([system, reciprocal(characteristic)]);
  const shown = (form: ClosedForm) => (isAtRest ? form : fromZeroOn(form));

  if (forcing.start === -Infinity) {
    const system = overCharacteristic(System.delay(lowest)).withVariable(variable);
    const total = responseTo(system, regionThrough(system, undefined), forcing);
    const forms = { total, zeroState: total, zeroInput: joined(variable, []) };
    const term = variable === 's' ? transformOf(input) : product([rationalTransformOf(input), System.delay(lowest)]);
    return { forms, characteristic, forcing: term, initial: System.ZERO };
  }
  if (variable === 's') {
    const inputTerm = transformOf(input);
    const initialTerm = systemOf(initialPolynomial);
    const free = [{ delaySeconds: 0, system: overCharacteristic(initialTerm) }];
    const forced = partsOf(inputTerm).map((part) => ({ ...part, system: overCharacteristic(part.system) }));
    const responseOf = (parts: DelayedPart[]) => shown(closedFormOf(fromParts(combineLikeDelays(parts))));
    return {
      forms: { total: responseOf([...free, ...forced]), zeroInput: responseOf(free), zeroState: responseOf(forced) },
      characteristic,
      forcing: inputTerm,
      initial: initialTerm,
    };
  }
  const inputTerm = product([rationalTransformOf(input), System.delay(lowest)]);
  const initialTerm = product([systemOf(timesPowerOfX(initialPolynomial, 1)), System.delay(first)]);
  const responseOf = (term: System) => shown(closedFormOf(overCharacteristic(term)));
  const total = responseOf(sum([initialTerm, inputTerm]));
  const zeroInput = responseOf(initialTerm);
  const zeroState = responseOf(inputTerm);
  // The terms above start at `first`. Those to be shown start at time zero, so they are recovered from the responses.
  const termOf = (response: ClosedForm) => lowestTerms(product([characteristic, rationalTransformOf(response)]));
  return {
    forms: { total, zeroInput, zeroState },
    characteristic,
    forcing: termOf(zeroState),
    initial: termOf(zeroInput),
  };
}

import { type Fraction, isZero } from '../algebra/fractions.ts';
import { asTyped, fractionOf } from '../algebra/recognise.ts';
import { InputError } from '../input-error.ts';
import { flatten, isZeroSystem, leadingDelay, product, reciprocal, scaled, sum } from '../system/compose.ts';
import { System, type Variable } from '../system/system.ts';
import { DIFFERENCE } from '../transform/discretize.ts';
import { characteristicOf } from './stable-gains.ts';

export const typed = (value: number): Fraction => fractionOf(asTyped(value));

/** In z, the integral is a running sum and the derivative a backward difference, over `period`. */
export function pid(variable: Variable, { kp, ki, kd }: Record<'kp' | 'ki' | 'kd', number>, period: number): System {
  const derivative = variable === 's' ? System.delay(-1) : scaled(DIFFERENCE, typed(period).inverse());
  return flatten(
    sum([new System(typed(kp)), scaled(reciprocal(derivative), typed(ki)), scaled(derivative, typed(kd))]),
  );
}

/** K·L/(1 + K·L). What cancels between controller and plant stays, as a pole that a zero hides. */
export function closedLoop(variable: Variable, loop: System, gain: Fraction): System {
  const { gain: own, power, numerator } = flatten(loop);
  if (isZero(own)) return System.ZERO;
  if (variable === 'z' && leadingDelay(loop) < 0)
    throw new InputError(
      'This loop is ill-formed: it has more zeros than poles, so it would need its own future output.',
    );
  const characteristic = characteristicOf(loop, gain);
  if (isZeroSystem(characteristic))
    throw new InputError('This loop is ill-formed: 1 + K·C·G is zero, so it has no solution.');
  const closed = product([new System(own.mul(gain), Math.max(0, power), numerator), reciprocal(characteristic)]);
  if (leadingDelay(closed) < 0)
    throw new InputError(
      'This loop is ill-formed: its instant gain is −1, so the output would have to cancel itself. Change K, or add a delay.',
    );
  return closed;
}

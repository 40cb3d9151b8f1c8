import { Big } from '../algebra/big.ts';
import { InputError } from '../input-error.ts';
import { excerpt } from '../notation/syntax.ts';
import type { Piecewise } from './piecewise.ts';

/** known + Σ weight · unknown. The key of an unknown is its name and order: "y 2" is y(n + 2), or y''(t). */
export interface LinearCombination {
  known: Piecewise;
  unknowns: Map<string, Big>;
}

export const plain = (known: Piecewise): LinearCombination => ({ known, unknowns: new Map() });

/** The signal itself. Throws an InputError if it contains an unknown. */
export function knownOf({ known, unknowns }: LinearCombination): Piecewise {
  const [unknown] = unknowns.keys();
  if (unknown)
    throw new InputError(
      `${excerpt(unknown.split(' ')[0])} is not defined, and an unknown signal may only be multiplied by a constant.`,
    );
  return known;
}

export function times(a: LinearCombination, b: LinearCombination): LinearCombination {
  const form = a.unknowns.size > 0 ? a : b;
  const factor = a.unknowns.size > 0 ? b : a;
  if (form.unknowns.size === 0) return plain(a.known.times(b.known));
  const by = factor.unknowns.size > 0 ? undefined : factor.known.constant;
  if (!by)
    throw new InputError(
      'This is not linear with constant coefficients. An unknown signal may only be multiplied by a constant.',
    );
  return {
    known: form.known.scaled(by),
    unknowns: new Map([...form.unknowns].map(([name, weight]) => [name, weight.times(by)])),
  };
}

export function plus(a: LinearCombination, b: LinearCombination): LinearCombination {
  const unknowns = new Map(a.unknowns);
  for (const [name, weight] of b.unknowns) unknowns.set(name, weight.plus(a.unknowns.get(name) ?? Big.ZERO));
  return { known: a.known.plus(b.known), unknowns };
}

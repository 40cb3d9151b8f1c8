import { InputError } from '../../input-error.ts';
import type { Laurent } from './laurent.ts';
import type { Symbolic } from './symbolic.ts';

/** What a formula cannot be broken down into further. Different atoms are taken to be independent. */
export type Atom = { key: string /** The letters within it. */; letters: ReadonlySet<string> } & AtomKind;

export type AtomKind =
  | { kind: 'letter'; name: string }
  /** e^exponent, and e^(j·exponent). Any number in the exponent is in the atom's own power. */
  | { kind: 'exp' | 'phasor'; exponent: Symbolic }
  | { kind: 'power'; base: Symbolic; exponent: Symbolic }
  /** Of a radicand that is positive for the letters' values. */
  | { kind: 'root'; radicand: Laurent }
  | { kind: 'call'; name: string; argument: Symbolic }
  /** u(time - at), and the derivative of this order of δ(time - at). */
  | { kind: 'step' | 'impulse'; at: Symbolic; order: number; time: string }
  /** A signal that an equation does not define, advanced by `shift` samples or differentiated as often. */
  | { kind: 'unknown'; name: string; shift: Symbolic };

/** A formula in the letters was not found. The message is a clause that says why. */
export class TooHard extends InputError {}

function partsOf(atom: AtomKind): (string | number | Symbolic | Laurent)[] {
  switch (atom.kind) {
    case 'letter':
      return [atom.name];
    case 'power':
      return [atom.base, atom.exponent];
    case 'root':
      return [atom.radicand];
    case 'call':
      return [atom.name, atom.argument];
    case 'unknown':
      return [atom.name, atom.shift];
    case 'step':
    case 'impulse':
      return [atom.at, atom.order];
    default:
      return [atom.exponent];
  }
}

export function atomOf(atom: AtomKind): Atom {
  const parts = partsOf(atom);
  const inner = parts.flatMap((part) =>
    typeof part === 'object' ? part.atoms.flatMap(({ letters }) => [...letters]) : [],
  );
  const own = atom.kind === 'letter' ? [atom.name] : 'time' in atom ? [atom.time] : [];
  const key = `${atom.kind}(${parts.map((part) => (typeof part === 'object' ? part.key : part)).join('; ')})`;
  return { ...atom, key, letters: new Set([...own, ...inner]) };
}

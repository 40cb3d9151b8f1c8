// A symbolic signal as a sum of one-sided modes and impulses, and its transform.
import { Big } from '../../algebra/big.ts';
import { TooHard } from './atom.ts';
import type { Case } from './case.ts';
import { exp, exponentOfE, ln, power } from './functions.ts';
import type { Powers } from './laurent.ts';
import { added, type Coefficients, derivativeOf, lineIn, moved, valueAt } from './polynomials.ts';
import { Symbolic, sumOf } from './symbolic.ts';

/** As the numeric `Piece`. One that is on `both` sides has no step. */
export interface SymbolicPiece {
  pole: Symbolic;
  polynomial: Coefficients;
  shift: Symbolic;
  side: 'right' | 'left' | 'both';
}

export interface SymbolicForm {
  pieces: SymbolicPiece[];
  impulses: { at: Symbolic; order: number; weight: Symbolic }[];
}

const { ZERO, ONE } = Symbolic;

/** The arithmetic of signals in one letter for time, for one case of the other letters. */
export class SymbolicSignals {
  readonly time: Symbolic;
  readonly isDiscrete: boolean;
  /** z or s. */
  readonly variable: Symbolic;

  constructor(
    readonly letter: string,
    readonly given: Case,
  ) {
    this.time = Symbolic.letter(letter);
    this.isDiscrete = letter !== 't';
    this.variable = Symbolic.letter(this.isDiscrete ? 'z' : 's');
  }

  /** Applies a function that is not linear on each side of each step within its argument. */
  byCases(value: Symbolic, apply: (value: Symbolic) => Symbolic): Symbolic {
    const step = value.atoms.find(({ kind }) => kind === 'step');
    if (!step) return apply(value);
    const terms = value.collect(({ key }) => key === step.key);
    const before = this.byCases(terms.find(({ powers }) => powers.length === 0)?.coefficient ?? ZERO, apply);
    const after = this.byCases(sumOf(terms.map(({ coefficient }) => coefficient)), apply);
    return before.plus(after.minus(before).times(Symbolic.atom(step)));
  }

  /** The first whole time from `time` on. With letters in it, it must be whole already. */
  firstSample(time: Symbolic): Symbolic {
    if (time.fraction) return Symbolic.of(time.fraction.ceil());
    const value = this.given.valueOf(time);
    if (!value.equals(Big.of(Math.round(value.toNumber()))))
      throw new TooHard('a delay is not a whole number of samples');
    this.given.assume(time, 'whole');
    return time;
  }

  stepAt(at: Symbolic): Symbolic {
    return Symbolic.atom({ kind: 'step', at, order: 0, time: this.letter });
  }

  /** One where the argument is zero or more. */
  step(argument: Symbolic): Symbolic {
    return this.byCases(argument, (line) => {
      const { offset, slope } = lineIn(line, this.letter);
      if (slope.isZero) return this.given.isAtLeastZero(offset) ? ONE : ZERO;
      const at = offset.over(slope).negated;
      const rises = this.given.valueOf(slope).sign > 0;
      this.given.assume(rises ? slope : slope.negated, '>');
      if (rises) return this.stepAt(this.isDiscrete ? this.firstSample(at) : at);
      return ONE.minus(this.stepAt(this.isDiscrete ? ONE.minus(this.firstSample(at.negated)) : at));
    });
  }

  impulse(argument: Symbolic): Symbolic {
    const { offset, slope } = lineIn(argument, this.letter);
    if (slope.isZero) return this.step(offset).times(this.step(offset.negated));
    const at = offset.over(slope).negated;
    if (this.isDiscrete && !this.firstSample(at).equals(at)) return ZERO;
    const impulse = Symbolic.atom({ kind: 'impulse', at, order: 0, time: this.letter });
    return this.isDiscrete ? impulse : impulse.over(this.given.isAtLeastZero(slope) ? slope : slope.negated);
  }

  /** pole^time in z, and exp(pole · time) in s. */
  exponential(pole: Symbolic, time: Symbolic): Symbolic {
    return this.isDiscrete ? power(pole, time, this.given) : exp(pole.times(time));
  }

  /** One product of atoms in time as time^degree · exponential, with the latest of its steps. */
  private modeOf(powers: Powers): { pole: Symbolic; degree: number; from?: Symbolic } {
    const mode: { pole: Symbolic; degree: number; from?: Symbolic } = { pole: this.isDiscrete ? ONE : ZERO, degree: 0 };
    for (const [atom, own] of powers) {
      const rate =
        'exponent' in atom
          ? (exponentOfE(atom, own) ?? atom.exponent.times(Symbolic.of(own))).over(this.time)
          : undefined;
      const base = atom.kind === 'power' ? atom.base : undefined;
      if (atom.kind === 'letter' && own.d === 1n && own.s > 0n) mode.degree = own.valueOf();
      else if (atom.kind === 'step' && own.s > 0n) {
        if (!mode.from || this.isLater(atom.at, mode.from)) mode.from = atom.at;
      } else if (!rate || rate.mentions(this.letter) || base?.mentions(this.letter)) {
        if (atom.kind !== 'impulse' || !own.equals(1))
          throw new TooHard('it depends on time in a way that no table has');
      } else if (this.isDiscrete) mode.pole = mode.pole.times(base ? power(base, rate, this.given) : exp(rate));
      else mode.pole = mode.pole.plus(base ? rate.times(ln(base)) : rate);
    }
    return mode;
  }

  /** Of two equal times either will do, so the condition that this keeps is never strict. */
  private isLater(a: Symbolic, b: Symbolic): boolean {
    const gap = a.minus(b);
    const holds = this.given.valueOf(gap).sign >= 0;
    this.given.assume(holds ? gap : gap.negated, '≥');
    return holds;
  }

  formOf(signal: Symbolic): SymbolicForm {
    const form: SymbolicForm = { pieces: [], impulses: [] };
    for (const { powers, coefficient } of signal.collect(({ letters }) => letters.has(this.letter))) {
      const { pole, degree, from } = this.modeOf(powers);
      const [impulse, second] = powers.flatMap(([atom]) => (atom.kind === 'impulse' ? atom : []));
      if (impulse) {
        const { at, order } = impulse;
        if (second || (order > 0 && powers.some(([{ kind }]) => kind !== 'impulse' && kind !== 'step')))
          throw new TooHard('an impulse is multiplied by another, or its derivative by a signal');
        const weight = coefficient.times(at.power(degree)).times(this.exponential(pole, at));
        if (!from || this.given.isAtLeastZero(at.minus(from))) form.impulses.push({ at, order, weight });
        continue;
      }
      const shift = from ?? ZERO;
      const side = from ? 'right' : 'both';
      const polynomial = moved(
        [...new Array<Symbolic>(degree).fill(ZERO), coefficient.times(this.exponential(pole, shift))],
        shift,
      );
      const known = form.pieces.find(
        (piece) => piece.side === side && piece.shift.equals(shift) && piece.pole.equals(pole),
      );
      if (known) known.polynomial = added(known.polynomial, polynomial);
      else form.pieces.push({ pole, polynomial, shift, side });
    }
    return { ...form, pieces: form.pieces.filter(({ polynomial }) => polynomial.some((c) => !c.isZero)) };
  }

  /** The reverse of `formOf`. */
  signalOf({ pieces, impulses }: SymbolicForm): Symbolic {
    const modes = pieces.map(({ pole, polynomial, shift, side }) => {
      const local = this.time.minus(shift);
      const window = side === 'both' ? ONE : side === 'right' ? this.stepAt(shift) : ONE.minus(this.stepAt(shift));
      return valueAt(polynomial, local).times(this.exponential(pole, local)).times(window);
    });
    const kicks = impulses.map(({ at, order, weight }) =>
      weight.times(Symbolic.atom({ kind: 'impulse', at, order, time: this.letter })),
    );
    return sumOf([...modes, ...kicks]);
  }

  derivative(signal: Symbolic): Symbolic {
    const { pieces, impulses } = this.formOf(signal);
    const jumps = pieces.flatMap(({ side, shift, polynomial }) =>
      side === 'right' ? { at: shift, order: 0, weight: polynomial[0] } : [],
    );
    return this.signalOf({
      pieces: pieces.map((piece) => ({
        ...piece,
        polynomial: added(
          derivativeOf(piece.polynomial),
          piece.polynomial.map((c) => c.times(piece.pole)),
        ),
      })),
      impulses: [...jumps, ...impulses.map((impulse) => ({ ...impulse, order: impulse.order + 1 }))],
    });
  }

  /** z^-shift, or exp(-s · shift). */
  delay(shift: Symbolic): Symbolic {
    return this.exponential(this.variable, shift.negated);
  }

  /**
   * The transform, as a formula without its region. A mode without a step adds nothing: its two halves have the same
   * formula with opposite signs. That is how a left-sided mode, 1 - u, comes out right.
   */
  transformOf({ pieces, impulses }: SymbolicForm): Symbolic {
    const { variable, isDiscrete } = this;
    const modes = pieces.flatMap(({ pole, polynomial, shift, side }) => {
      let rest = side === 'both' ? [] : polynomial;
      return rest.map((_, j) => {
        const [residue] = rest;
        // Forward differences in n, and derivatives in t.
        rest = isDiscrete
          ? added(
              moved(rest, ONE),
              rest.map((c) => c.negated),
            ).map((c) => c.times(pole))
          : derivativeOf(rest);
        const fraction = variable
          .minus(pole)
          .plainPower(-j - 1)
          .times(isDiscrete ? variable : ONE);
        return residue
          .times(fraction)
          .times(this.delay(shift))
          .times(side === 'left' ? -1 : 1);
      });
    });
    return sumOf([
      ...modes,
      ...impulses.map(({ at, order, weight }) => weight.times(variable.power(order)).times(this.delay(at))),
    ]);
  }

  /** The samples of a right-sided signal in t. This must be the arithmetic of the samples. */
  sampled({ pieces }: SymbolicForm, period: Symbolic): SymbolicForm {
    const samples = pieces.map(({ pole, polynomial, shift }): SymbolicPiece => {
      const first = this.firstSample(shift.over(period));
      const offset = first.times(period).minus(shift);
      const scaled = moved(polynomial, offset).map((c, k) => c.times(period.power(k)).times(exp(pole.times(offset))));
      return { pole: exp(pole.times(period)), polynomial: scaled, shift: first, side: 'right' };
    });
    return { pieces: samples, impulses: [] };
  }
}

// Exponentials, powers and roots of symbolic values. Sines and cosines are exponentials until they are printed.
import { Fraction, isZero, ONE } from '../../algebra/fractions.ts';
import { scalar } from '../../notation/scalars.ts';
import { type Atom, TooHard } from './atom.ts';
import type { Case } from './case.ts';
import { constantMonomial, Laurent, unitMonomial } from './laurent.ts';
import { productOf, Symbolic, sumOf } from './symbolic.ts';

export const PI = Symbolic.letter('pi');
const { J } = Symbolic;
/** Square factors are looked for up to this prime. */
const MAX_TRIAL_DIVISOR = 2000n;

export const call = (name: string, argument: Symbolic): Symbolic => Symbolic.atom({ kind: 'call', name, argument });

/** A value as a sum of numbers times monic parts, which keep its denominator. */
function partsOf(value: Symbolic): { re: Fraction; im: Fraction; part: Symbolic }[] {
  const denominator = productOf(
    value.factors
      .filter(({ exponent }) => exponent < 0)
      .map(({ polynomial, exponent }) => Symbolic.fromPolynomial(polynomial).plainPower(exponent)),
  );
  return value
    .times(denominator.plainPower(-1))
    .collect(() => true)
    .map(({ powers, coefficient }) => ({
      ...coefficient.monomial.coefficient,
      part: Symbolic.fromPowers(powers).times(denominator),
    }));
}

/** The root of a fraction above zero, with one atom for each prime, so that √2·√3 and √6 are alike. */
function rootOfFraction({ n, d }: Fraction): Symbolic {
  const rootOf = (whole: bigint) =>
    Symbolic.atom({ kind: 'root', radicand: new Laurent([constantMonomial(scalar(new Fraction(whole)))]) });
  let rest = n * d;
  let root = Symbolic.of(new Fraction(1n, d));
  for (let prime = 2n; prime <= MAX_TRIAL_DIVISOR && rest > 1n; prime++)
    for (; rest % prime === 0n; rest /= prime) root = root.times(rootOf(prime));
  const nearest = BigInt(Math.round(Math.sqrt(Number(rest))));
  return root.times(nearest * nearest === rest ? Symbolic.of(new Fraction(nearest)) : rootOf(rest));
}

/** e^(jπ·turn). It is exact for multiples of 30° and 45°. */
function halfTurns(turn: Fraction): Symbolic {
  const quarters = turn.mul(2).floor();
  const rest = turn.sub(quarters.div(2));
  const one = Symbolic.ONE;
  const three = rootOfFraction(new Fraction(3));
  const exact = { '1/6': [three, one], '1/3': [one, three], '1/4': [rootOfFraction(new Fraction(2))] }[
    rest.toFraction()
  ];
  if (!exact && !isZero(rest)) return Symbolic.atom({ kind: 'phasor', exponent: PI }, turn);
  const within = exact ? exact[0].plus((exact[1] ?? exact[0]).times(J)).over(2) : one;
  return within.times(J.power(((quarters.valueOf() % 4) + 4) % 4));
}

export function exp(value: Symbolic): Symbolic {
  return productOf(
    partsOf(value).flatMap(({ re, im, part: exponent }) => {
      const [[atom, power] = [], second] = exponent.monomial.powers;
      const isLogarithm =
        atom?.kind === 'call' && atom.name === 'ln' && power?.equals(1) && !second && exponent.factors.length === 0;
      return [
        isLogarithm && re.d === 1n ? atom.argument.power(re.valueOf()) : Symbolic.atom({ kind: 'exp', exponent }, re),
        exponent.key === PI.key ? halfTurns(im) : Symbolic.atom({ kind: 'phasor', exponent }, im),
      ];
    }),
  );
}

/** The exponent of e in an atom that is a power of e. */
export const exponentOfE = (atom: Atom, power: Fraction): Symbolic | undefined =>
  atom.kind === 'exp' || atom.kind === 'phasor'
    ? atom.exponent.times(Symbolic.of(power)).times(atom.kind === 'exp' ? 1 : J)
    : undefined;

export function ln(value: Symbolic): Symbolic {
  const exponents = value.monomial.powers.map(([atom, power]) => exponentOfE(atom, power));
  const isPowerOfE =
    exponents.every((exponent) => exponent !== undefined) &&
    value.over(Symbolic.fromPowers(value.monomial.powers)).fraction?.equals(1);
  return isPowerOfE ? sumOf(exponents) : call('ln', value);
}

/** One of the two square roots. A negative radicand, for the values of this case, gives j times a real root. */
export function anyRoot(value: Symbolic, given: Case): Symbolic {
  if (value.isZero) return value;
  let outside = Symbolic.ONE;
  let inside = new Laurent([constantMonomial(value.monomial.coefficient)]);
  for (const [atom, power] of value.monomial.powers) {
    const half = atom.kind === 'exp' || atom.kind === 'phasor' ? power.div(2) : power.div(2).floor();
    if (!isZero(half)) outside = outside.times(Symbolic.fromPowers([[atom, half]]));
    inside = inside.scaled(unitMonomial([[atom, power.sub(half.mul(2))]]));
  }
  for (const { polynomial, exponent } of value.factors) {
    const root = exponent % 2 === 0 ? undefined : polynomial.squareRoot;
    outside = outside.times(
      Symbolic.fromPolynomial(root ?? polynomial).plainPower(root ? exponent : Math.floor(exponent / 2)),
    );
    if (exponent % 2 !== 0 && !root) inside = inside.times(polynomial);
  }
  const size = given.valueOf(Symbolic.fromPolynomial(inside));
  if (!size.isReal || size.isZero)
    throw new TooHard(size.isZero ? 'two poles meet for these values' : 'it needs the root of a complex value');
  const content = inside.terms.reduce((all, { coefficient: { re, im } }) => all.gcd(re).gcd(im), new Fraction(0));
  const radicand = inside.scaled(constantMonomial(scalar(ONE.div(content).mul(size.sign))));
  const isNumber = radicand.atoms.length === 0;
  if (!isNumber) given.assume(Symbolic.fromPolynomial(radicand), '>');
  const root = isNumber ? Symbolic.ONE : Symbolic.atom({ kind: 'root', radicand });
  return productOf([outside, rootOfFraction(content), root, size.sign < 0 ? J : Symbolic.ONE]);
}

/** The principal square root. */
export function sqrt(value: Symbolic, given: Case): Symbolic {
  const root = anyRoot(value, given);
  if (root.isZero) return root;
  const size = given.valueOf(root);
  const real = size.sign === 0 ? root.over(J) : root;
  const sign = size.sign || size.imaginary.sign;
  const rest = real.over(Symbolic.fromPowers(real.monomial.powers.filter(([{ kind }]) => kind === 'root')));
  given.assume(rest.times(sign), '>');
  return root.times(sign);
}

export function power(base: Symbolic, exponent: Symbolic, given: Case): Symbolic {
  const { fraction } = exponent;
  if (fraction?.d === 1n) return base.power(fraction.valueOf());
  if (base.fraction?.equals(1)) return base;
  if (base.isZero) throw new TooHard('it raises zero to a power');
  const { coefficient, powers } = base.monomial;
  const exponents = powers.flatMap(([atom, own]) => exponentOfE(atom, own) ?? []);
  if (exponents.length > 0)
    return exp(sumOf(exponents).times(exponent)).times(power(base.over(exp(sumOf(exponents))), exponent, given));
  if (fraction?.d === 2n) return sqrt(base, given).power(fraction.mul(2).valueOf());
  const [[atom, own] = [], second] = powers;
  const isOneAtom =
    atom && own && !second && base.factors.length === 0 && coefficient.re.equals(1) && isZero(coefficient.im);
  if (isOneAtom && atom.kind === 'power')
    return power(atom.base, atom.exponent.times(Symbolic.of(own)).times(exponent), given);
  if (isOneAtom && !own.equals(1))
    return power(Symbolic.fromPowers([[atom, ONE]]), exponent.times(Symbolic.of(own)), given);
  // (a/z)^N must show its power of z.
  const variable = powers.find(([{ letters }]) => letters.has('z'));
  if (variable && !isOneAtom) {
    const part = Symbolic.fromPowers([variable]);
    return power(part, exponent, given).times(power(base.over(part), exponent, given));
  }
  return productOf(
    partsOf(exponent).map(({ re, im, part }) => {
      if (!isZero(im))
        return exp(
          ln(base)
            .times(part)
            .times(Symbolic.of(scalar(re, im))),
        );
      return part.fraction && re.d <= 2n
        ? power(base, Symbolic.of(re), given)
        : Symbolic.atom({ kind: 'power', base, exponent: part }, re);
    }),
  );
}

const euler = (rate: Symbolic, sign: number, divisor: Symbolic) => (value: Symbolic) =>
  exp(value.times(rate))
    .plus(exp(value.times(rate).negated).times(sign))
    .over(divisor);
const TWO = Symbolic.of(2);
const cos = euler(J, 1, TWO);
const sin = euler(J, -1, J.times(2));

export const FUNCTIONS = new Map<string, (value: Symbolic, given: Case) => Symbolic>(
  Object.entries({
    exp,
    ln,
    log: ln,
    sqrt,
    cos,
    sin,
    tan: (value: Symbolic) => sin(value).over(cos(value)),
    cosh: euler(Symbolic.ONE, 1, TWO),
    sinh: euler(Symbolic.ONE, -1, TWO),
    conj: (value: Symbolic) => value.conjugate,
    real: (value: Symbolic) => value.plus(value.conjugate).over(2),
    imag: (value: Symbolic) => value.minus(value.conjugate).over(J.times(2)),
    acos: (value: Symbolic) => call('acos', value),
    atan: (value: Symbolic) => call('atan', value),
  }),
);

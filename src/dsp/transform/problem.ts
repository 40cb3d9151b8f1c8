import { Big } from '../algebra/big.ts';
import { InputError } from '../input-error.ts';
import { MAX_CLOSED_FORM_ORDER, MAX_CLOSED_FORM_SPAN } from '../limits.ts';
import { type Expression, errorAt, excerpt, placed } from '../notation/syntax.ts';
import { knownOf } from './linear-combination.ts';
import { Piecewise } from './piecewise.ts';
import type { EquationTiming } from './printed/definitions.ts';
import { type Equation, namesIn, primesOf, type SignalText } from './read-signals.ts';

/**
 * A linear equation with constant coefficients, and its initial values: Σ weights[i] · y(n + lowest + i) = forcing(n),
 * or Σ weights[i] · y⁽ⁱ⁾(t) = forcing(t).
 */
export interface InitialValueProblem {
  /** The name of the unknown signal, such as y. */
  name: string;
  weights: Big[];
  lowest: number;
  /** Zero before `start`, from when the equation holds. */
  forcing: Piecewise;
  start: number;
  /** y(first), y(first + 1), …, or y(0⁻), y'(0⁻), …: as many as the order of the equation. */
  initial: Big[];
  first: number;
  /** No initial value is given, so the solution is the whole response to the forcing function, also before zero. */
  isAtRest: boolean;
  /** The equation's left side minus its right, and the initial values by their place in `initial`. */
  typed: { difference: Expression; initial: (Expression | undefined)[] };
  assumptions: string[];
}

type InitialValues = Map<number, { value: Big; node: Expression }>;

/** The equation has an input that the text does not define, so it describes a system. */
export class UndefinedInput extends InputError {}

/** Whether a statement gives an initial value, such as y(-1) = 2: its index does not mention time. */
const isInitial = (text: SignalText, { left }: Equation): boolean =>
  left.kind === 'sequence' && !namesIn(left.index).includes(text.letter);

/** The statements that are neither initial values nor plain definitions of a signal. */
export const equationsIn = (text: SignalText): Equation[] =>
  text.parsed.statements.filter(
    (one): one is Equation =>
      one.kind === 'equation' && !isInitial(text, one) && ![...text.signals.values()].includes(one),
  );

/** The initial values of the signal `name`: by index in n, and by the order of the derivative in t. */
function initialValues(text: SignalText, name: string): InitialValues {
  const values: InitialValues = new Map();
  for (const statement of text.parsed.statements) {
    if (statement.kind !== 'equation' || statement.left.kind !== 'sequence' || !isInitial(text, statement)) continue;
    const [stem, primes] = primesOf(statement.left.name);
    const constantOf = (node: Expression) => placed(node, () => knownOf(text.read(node))).constant;
    const time = constantOf(statement.left.index);
    const value = constantOf(statement.right);
    if (stem !== name) throw errorAt(statement, `Only the output, ${excerpt(name)}, takes initial values.`);
    if (!time || !value?.isReal) throw errorAt(statement, 'An initial value must be a real number.');
    const at = time.toNumber();
    if (text.variable === 's' ? at !== 0 : !Number.isInteger(at) || Math.abs(at) > MAX_CLOSED_FORM_SPAN) {
      throw errorAt(
        statement,
        text.variable === 's'
          ? 'Initial values must be given at t = 0.'
          : `The index must be a whole number within ${MAX_CLOSED_FORM_SPAN} of zero.`,
      );
    }
    if (values.has(at + primes)) throw errorAt(statement, 'This initial value is given twice.');
    values.set(at + primes, { value, node: statement.right });
  }
  return values;
}

/** The index of the first initial value. */
function firstIndex(values: InitialValues, lowest: number, order: number, zeroUntil: number | undefined): number {
  const earliest = Math.min(...values.keys());
  const latest = Math.max(...values.keys(), zeroUntil ?? -Infinity);
  // The equation holds from time zero on if the initial values allow that, and else from just after the last one.
  const fitsZero = zeroUntil === undefined && earliest >= lowest && latest < lowest + order;
  return fitsZero ? lowest : latest - order + 1;
}

/** What was taken for granted about the initial values. */
function assumptionsOf(
  { name, initial, first, isAtRest, typed }: Omit<InitialValueProblem, 'assumptions'>,
  letter: string,
  timing: EquationTiming,
): string[] {
  if (initial.length === 0) return [];
  if (isAtRest) return timing.zeroUntil === undefined ? ['No initial values are given, so it starts from rest.'] : [];
  const nameAt = (k: number) => (letter === 't' ? `${name}${"'".repeat(k)}(0)` : `${name}(${first + k})`);
  const missing = typed.initial.flatMap((node, k) =>
    node || first + k <= (timing.zeroUntil ?? -Infinity) ? [] : nameAt(k),
  );
  return [
    ...(missing.length > 0 ? [`${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'} taken as zero.`] : []),
    ...(first > 0 ? [`The solution starts with its first initial value, at ${letter} = ${first}.`] : []),
  ];
}

/** Reads the one equation of a text. Initial values that are not given are zero. */
export function problemIn(text: SignalText, timing: EquationTiming): InitialValueProblem {
  const equations = equationsIn(text);
  const equation = equations.at(0) ?? (text.asked.kind === 'equation' ? text.asked : undefined);
  const second = equations.at(1);
  if (!equation) throw new InputError('Type an equation, such as y(n) = 0.5y(n-1) + u(n); y(-1) = 1.', 0);
  if (second) throw errorAt(second, 'Only one equation can be solved. Define an input as x(n) = … or x(t) = …');
  if (equations.length === 0) text.signals.delete(namesIn(equation.left)[0]);
  const terms = [
    { sign: '+', term: equation.left },
    { sign: '-', term: equation.right },
  ] as const;
  const difference: Expression = { start: equation.start, end: equation.end, kind: 'sum', terms: [...terms] };
  text.past = undefined;
  const { known, unknowns } = text.read(difference);
  const hasPast = text.past === 'stated';
  const entries = [...unknowns].map(([key, weight]) => ({
    name: key.split(' ')[0],
    order: Number(key.split(' ')[1]),
    weight,
  }));
  const name = entries[0]?.name;
  const input = entries.find((entry) => entry.name !== name);
  if (input)
    throw new UndefinedInput(
      `The input ${excerpt(input.name)} is not defined. Add a line such as ${excerpt(input.name)}(${text.letter}) = u(${text.letter}).`,
      equation.start,
      equation.end - equation.start,
    );
  const present = entries.filter(({ weight }) => !weight.isZero);
  if (present.length === 0) throw errorAt(equation, 'This equation has no unknown signal.');
  if (present.some(({ weight }) => !weight.isReal)) throw errorAt(equation, 'The coefficients must be real.');

  const orders = present.map(({ order }) => order);
  const lowest = text.variable === 's' ? 0 : Math.min(...orders);
  const order = Math.max(...orders) - lowest;
  if (order > MAX_CLOSED_FORM_ORDER || Math.abs(lowest) > MAX_CLOSED_FORM_SPAN)
    throw errorAt(equation, `The order of this equation is past the limit of ${MAX_CLOSED_FORM_ORDER}.`);
  const values = initialValues(text, name);
  const isInT = text.variable === 's';
  const isAtRest = values.size === 0 && (isInT || (timing.zeroUntil ?? -1) === -1);
  const first = isInT || isAtRest ? lowest : firstIndex(values, lowest, order, timing.zeroUntil);
  if ([...values.keys()].some((index) => index < first || index >= first + order))
    throw new InputError(
      `An equation of order ${order} takes ${order} initial value${order === 1 ? '' : 's'} in a row.`,
    );
  // From rest, the equation holds from when its input starts, so that its forward and backward forms agree.
  const earliest = timing.zeroUntil === undefined ? -Infinity : isInT ? 0 : -lowest - order;
  const restStart = known.start > -Infinity || hasPast ? Math.max(earliest, Math.min(0, known.start)) : 0;
  const start = isAtRest ? restStart : first - lowest;
  if ((timing.holdsFrom ?? 0) > Math.max(0, start) || (isInT && timing.zeroUntil))
    throw errorAt(
      equation,
      `This holds only from ${text.letter} = ${timing.holdsFrom ?? timing.zeroUntil} on, so it needs the values just before that.`,
    );
  const cut = (start > -Infinity ? known.startingAt(start) : known).scaled(Big.of(-1));
  // Values at 0⁺ already hold what an impulse at zero did.
  const forcing = timing.isAfterZero
    ? new Piecewise(
        's',
        cut.segments,
        cut.impulses.filter(({ at }) => at > 0),
      )
    : cut;
  const given = Array.from({ length: order }, (_, i) => values.get(first + i));
  const problem = {
    name,
    lowest,
    first,
    start,
    isAtRest,
    forcing,
    weights: Array.from(
      { length: order + 1 },
      (_, i) => present.find((entry) => entry.order === lowest + i)?.weight ?? Big.ZERO,
    ),
    initial: given.map((one) => one?.value ?? Big.ZERO),
    typed: { difference, initial: given.map((one) => one?.node) },
  };
  const hasKick = !isAtRest && forcing.impulses.some(({ at }) => at === 0);
  const kick = hasKick ? ['The initial values hold at 0⁻, before the impulse at zero.'] : [];
  return { ...problem, assumptions: [...assumptionsOf(problem, text.letter, timing), ...kick] };
}

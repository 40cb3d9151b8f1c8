// Gathers the lines, single values and conditions of each signal into one statement.
import type { Edit } from '../../notation/pasted/draft.ts';
import { errorAt, excerpt, placed, type Span } from '../../notation/syntax.ts';
import { nameOf } from '../../notation/tokens.ts';
import type { Clause } from './clauses.ts';
import { conditionCalls } from './conditions.ts';
import { type PrintedText, splitOutsideBrackets } from './printed-text.ts';
import { NAME } from './vocabulary.ts';

/** What a problem says about when its equation holds. */
export interface EquationTiming {
  /** The first time at which the equation is said to hold. */
  holdsFrom?: number;
  /** The last time at which the output is said to be zero, as in y(n) = 0 for n < 0. */
  zeroUntil?: number;
  /** Whether the initial values are given at 0⁺, and so after any impulse at zero. */
  isAfterZero?: boolean;
}

/** New words, and stretches of the old text. */
export type Words = Edit['by'];

/** One line of a signal's definition: x(n) = value where the conditions hold, or x(3) = value. */
interface Part {
  clause: Clause;
  name?: string;
  head?: Span;
  value: Span;
  /** The time of a single value. */
  at?: string;
}

const SIGNAL = new RegExp(String.raw`^ *(${NAME}'*) *[([]([^()[\]]*)[)\]] *$`, 'u');
const CALLED = new RegExp(`(${NAME})(?=['([])`, 'gu');

/** The runs of letters that end in the name of a signal, such as ay in ay(n - 1). */
const calledIn = (text: string): string[] => [...text.matchAll(CALLED)].map(([run]) => nameOf(run));

/** A clause as parts of definitions, or undefined if it is anything else. y(0) = y(1) = 2 has two parts. */
function partsOf(printed: PrintedText, clause: Clause, time: string): Part[] | undefined {
  const sides = splitOutsideBrackets(printed.text, clause, /=/g);
  const value = sides[sides.length - 1];
  if (sides.length === 1 || (sides.length === 2 && sides[0].start === sides[0].end))
    return clause.conditions.length > 0 || clause.isOtherwise ? [{ clause, value }] : undefined;
  const parts = sides.slice(0, -1).map((head): Part | undefined => {
    const [, name, argument] = SIGNAL.exec(printed.slice(head)) ?? [];
    if (!name || /^ *[zs]/i.test(argument)) return undefined;
    const part = { clause, name, head, value };
    if (!argument.includes(time)) return { ...part, at: argument.replace(/(\d)T/, '$1').replace('T', '1') };
    const stem = /^[a-d][xy]$/.test(name) ? name[1] : nameOf(name);
    const isRecursive = calledIn(printed.slice(value)).some(
      (run) => run.endsWith(stem) && !/(sin|cos|exp|sinh|cosh|side|delta|dirac|abs|sqrt|ial|conv|conj)$/.test(run),
    );
    const isPlain = new RegExp(`^ *${time}T? *$`).test(argument) && !name.includes("'") && sides.length === 2;
    return isPlain && !isRecursive ? part : undefined;
  });
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

const callsOf = (printed: PrintedText, { conditions }: Clause, time: string): string[] =>
  conditions.flatMap((span) => placed(span, () => conditionCalls(printed.slice(span), time)));

/** The whole number that bounds time in a lone condition such as n ≥ 0 or n < 0, on the side that is asked for. */
function boundOf(calls: string[], time: string, side: 'from' | 'until'): number | undefined {
  const sides = side === 'from' ? `(-?\\d+), ${time}` : `${time}, (-?\\d+)`;
  const match = calls.length === 1 ? new RegExp(`^(atmost|below)\\(${sides}\\)$`).exec(calls[0]) : null;
  if (!match) return undefined;
  return Number(match[2]) + (match[1] === 'atmost' || time === 't' ? 0 : side === 'from' ? 1 : -1);
}

/** All parts of one signal as one statement: x(n) = cases(value, condition, …, value otherwise). */
function definitionOf(printed: PrintedText, parts: Part[], time: string): Words {
  const [{ name }] = parts;
  const primed = parts.find((part) => part.name?.includes("'"));
  if (primed || (time === 't' && parts.every(({ at }) => at !== undefined)))
    throw errorAt((primed ?? parts[0]).clause, 'Only the output of an equation takes initial values.');
  const limited = parts.map((part) => ({
    ...part,
    calls: part.at === undefined ? callsOf(printed, part.clause, time) : [`equal(${time}, ${part.at})`],
  }));
  const [general, second] = limited.filter(({ calls }) => calls.length === 0);
  if (second) throw errorAt(second.clause, `${excerpt(name ?? 'The signal')} is defined twice.`);
  const head = name ? [`${name}(${time}) = `] : [];
  if (limited.length === 1 && general) return [...head, general.value];
  const cases = limited.flatMap(({ value, calls }) =>
    calls.length > 0 ? [', ', value, `, ${calls.join(' * ')}`] : [],
  );
  return [...head, 'cases(', ...cases.slice(1), ...(general ? [', ', general.value] : []), ')'];
}

/** Groups the parts of each signal. A part without a name continues the signal before it. */
function groupsOf(parts: Part[]): Map<string, Part[]> {
  const groups = new Map<string, Part[]>();
  let name = '';
  for (const part of parts) {
    name = nameOf(part.name ?? name).replaceAll("'", '');
    groups.set(name, [...(groups.get(name) ?? []), part]);
  }
  return groups;
}

/** A statement that defines no signal. Of conditions, an equation takes only one that says from when it holds. */
function otherStatement(printed: PrintedText, clause: Clause, time: string, timing: EquationTiming): Words {
  const calls = callsOf(printed, clause, time);
  if (calls.length === 0 && !clause.isOtherwise) return [clause];
  const [head, name] = /^(\w+) *=/.exec(printed.slice(clause)) ?? [];
  if (head && !/[(['].*/.test(name) && !printed.slice(clause).includes(`${name}'`))
    return [
      `${name}(${time}) = cases(`,
      { start: clause.start + head.length, end: clause.end },
      `, ${calls.join(' * ')})`,
    ];
  timing.holdsFrom = boundOf(calls, time, 'from');
  if (timing.holdsFrom !== undefined) return [clause];
  const span = clause.conditions[0] ?? clause;
  throw errorAt(
    span,
    `“${excerpt(printed.quote(span))}” cannot limit an equation, which may only hold from a time on.`,
  );
}

/** The statements of a text about signals, in their order. What it says about its equation goes into `timing`. */
export function signalStatements(
  printed: PrintedText,
  clauses: Clause[],
  time: string,
  timing: EquationTiming,
): Words[] {
  const partsByClause = clauses.map((clause) => partsOf(printed, clause, time));
  const groups = groupsOf(partsByClause.flatMap((parts) => parts ?? []));
  const zeroUntil = ({ clause, value }: Part) =>
    printed.slice(value).trim() === '0' ? boundOf(callsOf(printed, clause, time), time, 'until') : undefined;
  const equations = clauses.filter((clause, k) => !partsByClause[k] && /[(['].*=|=.*'/s.test(printed.slice(clause)));
  // The output is the first signal of the equation that has no definition, but at most initial values.
  const output = equations
    .flatMap((clause) => calledIn(printed.slice(clause)))
    .flatMap((run) => [...groups.keys()].filter((name) => name && run.endsWith(name)))
    .find((name) => groups.get(name)?.every((part) => part.at !== undefined || zeroUntil(part) !== undefined));
  return clauses.flatMap((clause, k): Words[] => {
    const parts = partsByClause[k];
    if (!parts) return [otherStatement(printed, clause, time, timing)];
    return parts.flatMap((part): Words[] => {
      const [name, group] = [...groups].find(([, all]) => all.includes(part)) as [string, Part[]];
      if (name !== output) return part === group[0] ? [definitionOf(printed, group, time)] : [];
      if (part.at !== undefined) return [[`${part.name}(${part.at}) = `, part.value]];
      timing.zeroUntil = zeroUntil(part);
      return [];
    });
  });
}

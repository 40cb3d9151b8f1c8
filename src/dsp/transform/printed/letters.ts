// Writes runs of letters as products, and finds the letters that have no value.
import { closerOf, type PrintedText } from './printed-text.ts';
import { headNames, type Run, runsOf, signalsIn } from './runs.ts';
import { BUILT_IN_SIGNALS, definedNames, isConstant, isFunction, isUnit } from './vocabulary.ts';

export interface Letters {
  /** The letters that have no value. */
  parameters: string[];
  signals: string[];
}

const standingAlone = (pattern: string): RegExp => new RegExp(`(?<!\\p{L})(?:${pattern})(?![\\p{L}\\d])`, 'gu');

/** x(kT) is a signal in k, so the period is dropped from its argument. */
function dropPeriods(printed: PrintedText, signals: string[], time: string): void {
  const { text } = printed;
  printed.apply(
    [...text.matchAll(standingAlone(signals.join('|')))].flatMap(({ index, 0: name }) => {
      const start = index + name.length;
      const end = closerOf(text, start) + 1;
      const argument = text.slice(start, end);
      const others = argument.replace(standingAlone(`Ts?|${time}|[NMLmd]`), '');
      if (!/^[([]/.test(argument) || !/T/.test(argument) || /\p{L}/u.test(others)) return [];
      if (!new RegExp(`${time}[ *]*T|\\)[ *]*T`).test(argument)) return [];
      const plain = argument.replace(/(?<=[\p{L}\d)]) *\*? *Ts?/gu, '').replace(/Ts?/g, '1');
      return { start, end, by: [plain.replace(/^(.)\(([^()]*)\)(.)$/, '$1$2$3')] };
    }),
  );
}

/** Whether the last name of a run is no factor: a built-in signal, a transform such as X(z), or the E of E^x. */
function isOperand({ last, argument, after }: Run): boolean {
  if (BUILT_IN_SIGNALS.includes(last.toLowerCase())) return argument !== '' || last.toLowerCase() !== 'delta';
  if (/^[A-Z]/.test(last) && /^\([zsZS]\)$/.test(argument)) return true;
  return (/^[XYHGF]$/.test(last) && /^\([^+]*z[^-+]*\)$|z\^/.test(argument)) || (last === 'E' && after.text === '^');
}

/** In t/RC, all of RC divides. */
const dividesAsOne = ({ before, pieces, argument, after }: Run): boolean =>
  before?.text === '/' && pieces.length > 1 && !argument && after.text !== '^' && !pieces.some(isFunction);

/** Without `time`, the text has only transforms. */
export function splitLetters(printed: PrintedText, time: string | undefined): Letters {
  const defined = definedNames(printed.text);
  const heads = time ? headNames(printed.text, time) : [];
  const isDiscrete = time === 'n' || time === 'k' || (/z/.test(printed.text) && !printed.text.includes('ztransform'));
  // ωn is the natural frequency wherever n is not time, and Ts the period wherever there is no s.
  const isJoined = (name: string) => (time !== 'n' && /^(omega|w)n$/.test(name)) || (name === 'Ts' && isDiscrete);
  const runs = runsOf(printed.text, time, (name) => defined.has(name) || heads.includes(name) || isJoined(name));
  const signals = new Set(time ? [...heads, ...signalsIn(runs, time, defined)] : []);
  const derived = new Set(runs.flatMap(({ primes, last }) => (primes ? last : [])));
  const isFree = (name: string) =>
    !(defined.has(name) || signals.has(name) || name === time || /^[zsZS]$/.test(name)) &&
    !(isConstant(name) || isFunction(name) || isUnit(name));
  const freeIn = (run: Run) => (isOperand(run) ? run.pieces.slice(0, -1) : run.pieces).filter(isFree);
  const edits = runs.map((run) => {
    const { pieces, last, primes, argument, after, start, end } = run;
    const isBareSignal =
      signals.has(last) && !argument && (!isConstant(last) || (derived.has(last) && after.text !== '^'));
    const product = pieces.map((name, k) => (k === 0 ? '' : isFunction(pieces[k - 1]) ? ' ' : '*') + name).join('');
    const isGrouped = dividesAsOne(run) && freeIn(run).length > 0 && !signals.has(last);
    return { start, end, by: [isGrouped ? `(${product})` : product + primes + (isBareSignal ? `(${time})` : '')] };
  });
  printed.apply(edits.filter((edit) => edit.by[0] !== printed.slice(edit)));
  if (time && time !== 't') dropPeriods(printed, [...signals, ...BUILT_IN_SIGNALS], time);
  const parameters = [...new Set(runs.flatMap(freeIn))].filter((name) => standingAlone(name).test(printed.text));
  return { parameters, signals: [...signals] };
}

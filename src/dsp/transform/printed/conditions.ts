// Conditions such as 0 ≤ n < N, k = 0, 1, 2, … and n even, rewritten as calls that are one where they hold.
import { InputError } from '../../input-error.ts';
import { excerpt } from '../../notation/syntax.ts';

export const RELATION = /[<>≤≥≠]/;
const CALLS: Record<string, (a: string, b: string) => string> = {
  '<': (a, b) => `below(${a}, ${b})`,
  '>': (a, b) => `below(${b}, ${a})`,
  '≤': (a, b) => `atmost(${a}, ${b})`,
  '≥': (a, b) => `atmost(${b}, ${a})`,
  '≠': (a, b) => `unequal(${a}, ${b})`,
};

const unreadable = (condition: string): InputError =>
  new InputError(
    `The condition “${excerpt(condition)}” cannot be read. Write one such as n ≥ 0, 0 ≤ n < 8, n = 0, 1, 2, … or n even.`,
  );

/** The links of a chain such as 0 ≤ n < N. One with an infinite side always holds, and is left out. */
export function linksOf(chain: string): { left: string; relation: string; right: string }[] {
  const parts = chain.split(/([<>≤≥≠])/).map((part) => part.trim());
  if (parts.includes('') || chain.includes('=')) throw unreadable(chain);
  return parts
    .flatMap((relation, k) => (k % 2 ? { left: parts[k - 1], relation, right: parts[k + 1] } : []))
    .filter(({ left, right }) => !`${left}${right}`.includes('∞'));
}

export const chainCalls = (chain: string): string[] =>
  linksOf(chain).map(({ left, relation, right }) => CALLS[relation](left, right));

/** n = 0, 1, 2, …, or n = 0, 2, 4, …, or n = 0, 1, …, N - 1, or n = …, -2, -1. Undefined if it is no such run. */
function runCalls(time: string, entries: string[]): string[] | undefined {
  const isReversed = entries[0] === '…';
  const ordered = isReversed ? entries.toReversed() : entries;
  const run = ordered.slice(0, ordered.indexOf('…'));
  const last = /[…∞]/.test(ordered[ordered.length - 1]) ? undefined : ordered.at(-1);
  const isCounting = run.length === 1 || run[1]?.replaceAll(' ', '') === `${run[0]}+1`;
  const steps = isCounting ? [isReversed ? -1 : 1] : run.slice(1).map((entry, k) => Number(entry) - Number(run[k]));
  const [step] = steps;
  if (steps.some((other) => other !== step) || ![1, 2].includes(Math.abs(step))) return undefined;
  const [low, high] = step > 0 ? [run[0], last] : [last, run[0]];
  return [
    ...(low ? [`atmost(${low}, ${time})`] : []),
    ...(high ? [`atmost(${time}, ${high})`] : []),
    ...(Math.abs(step) === 2 ? [`${Number(run[0]) % 2 ? 'odd' : 'even'}(${time})`] : []),
  ];
}

function listCalls(time: string, list: string): string[] | undefined {
  const entries = list.split(/,|(?=…)|(?<=…)/).flatMap((entry) => entry.trim() || []);
  if (/^0±1(±2)?(±3)?…$/.test(entries.join(''))) return [];
  if (entries.includes('…')) return list.includes('±') ? undefined : runCalls(time, entries);
  const values = entries.flatMap((entry) => (entry[0] === '±' ? [`-${entry.slice(1)}`, entry.slice(1)] : entry));
  return [`(${[...new Set(values)].map((value) => `equal(${time}, ${value})`).join(' + ')})`];
}

/** The calls whose product is one where a condition on time holds. There are none if it always does. */
export function conditionCalls(condition: string, time: string): string[] {
  const words = condition.replace(/^all +/, '').replace(/ +is +/, ' ');
  if (words === time) return [];
  const parity = /\b(even|odd)\b/.exec(words);
  if (parity) return [`${parity[1]}(${time})`, ...conditionCalls(words.replace(parity[0], '').trim() || time, time)];
  const [, list] = new RegExp(`^${time} *=(.*)$`, 's').exec(words) ?? [];
  const hasWords = /[a-z]{2} +[a-z]|[a-z] +[a-z]{2}/.test(words);
  const calls = list ? listCalls(time, list) : RELATION.test(words) && !hasWords ? chainCalls(words) : undefined;
  // n = 2m names every second sample, and not one.
  if (!calls || /\d[lmr]\b|^ *[lmr]\w/.test(list ?? '')) throw unreadable(condition);
  return calls;
}

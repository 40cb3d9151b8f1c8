import { MAX_SEGMENTS } from '../../limits.ts';
import type { Edit } from '../../notation/pasted/draft.ts';
import { errorAt } from '../../notation/syntax.ts';
import { closerOf, type PrintedText, splitOutsideBrackets } from './printed-text.ts';

/** The sample at time zero, as books mark it. */
const MARKED = /^(?:↑\s*(.+)|(.+?)\s*(?:_\{?↑\}?|↑|\u0332)|\\underline\{(.+)\}|\\underset\{↑\}\{(.+)\}|_(.+)_)$/;

function entriesOf(printed: PrintedText, open: number, close: number): string[] {
  const inner = { start: open + 1, end: close };
  const isSpaced = /^[-\d./↑\s]+$/.test(printed.slice(inner)) && !/ - /.test(printed.slice(inner));
  return splitOutsideBrackets(printed.text, inner, isSpaced ? /(?<!↑)\s+/g : /,/g)
    .map((span) => printed.slice(span).trim())
    .filter(Boolean);
}

function impulseOf(value: string, at: number, time: string): string {
  const shift = at === 0 ? '' : ` ${at > 0 ? '-' : '+'} ${Math.abs(at)}`;
  const weight = /^-?[\w./]+$/.test(value) ? value.replace(/^(-?)1$/, '$1') : `(${value})`;
  return `${weight} dirac(${time}${shift})`;
}

function listEdits(printed: PrintedText, open: number, time: string): Edit[] {
  const close = closerOf(printed.text, open);
  const entries = close < 0 ? [] : entriesOf(printed, open, close);
  if (entries.length < 2) return [];
  const whole = { start: open, end: close + 1 };
  if (entries.length > MAX_SEGMENTS)
    throw errorAt(
      whole,
      `A list in a signal is limited to ${MAX_SEGMENTS} samples. Type a longer one by itself, as [1 2 3].`,
    );
  const goesOn = (end: number, next: number) => entries.at(end) === '…' && entries.at(next) !== '0';
  if (goesOn(0, 1) || goesOn(-1, -2) || entries.slice(1, -1).includes('…'))
    throw errorAt(whole, 'A list that goes on with … could mean many signals. Give its formula, or all its samples.');
  const marks = entries.flatMap((entry, k) => (MARKED.test(entry) ? k : []));
  if (marks.length > 1 || (marks.length === 0 && entries[0] === '…'))
    throw errorAt(whole, 'Mark one sample as time zero, with an arrow before it: {1, ↑2, 3}.');
  // A range of times after the list says where it starts.
  const range = new RegExp(`^ *(?:,|for) *(?:${time} *= *(-?\\d+) *,|(-?\\d+) *≤ *${time})`).exec(
    printed.text.slice(whole.end),
  );
  if (marks.length === 0 && !range)
    printed.note(`The list starts at ${time} = 0. To start it earlier, mark time zero: {1, ↑2, 3}.`);
  const first = marks.length > 0 ? -marks[0] : Number(range?.[1] ?? range?.[2] ?? 0);
  const terms = entries.flatMap((entry, k) => {
    const value = MARKED.exec(entry)?.slice(1).find(Boolean) ?? entry;
    return value === '0' || value === '…' ? [] : impulseOf(value, first + k, time);
  });
  return [{ ...whole, by: [`(${terms.join(' + ').replaceAll('+ -', '- ') || impulseOf('0', 0, time)})`] }];
}

/** x(n) = {1, 2, 0, -3} becomes a sum of impulses. An arrow marks time zero, and else the list starts there. */
export function readLists(printed: PrintedText, time: string): void {
  const lists = printed.text.matchAll(/(?<=[([][nk]T?[)\]] *= *)[[{]|(?<=(?:^|[;\n∗*]) *)\{/g);
  printed.apply([...lists].flatMap(({ index }) => listEdits(printed, index, time)));
}

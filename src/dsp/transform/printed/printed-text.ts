import { Draft, type Edit, spaces, spanOf } from '../../notation/pasted/draft.ts';
import type { Notice, Span } from '../../notation/syntax.ts';

const DIALECT = 'a problem';

/** A problem as a book prints it, on its way to plain notation. It keeps each assumption that was made on the way. */
export class PrintedText {
  readonly draft: Draft;
  /** Their edits refer to the typed text. */
  readonly notices: Notice[] = [];

  /** The library's `transform` and `solve` have no way to say how they read x(n) * h(n), so there * always multiplies. */
  constructor(
    readonly typed: string,
    readonly takesStarAsConvolution: boolean,
  ) {
    this.draft = new Draft(typed.replace(/[\r\u2028]/g, '\n').replace(/[%#].*|[^\S\n]|[\u200b$]/g, spaces));
  }

  get text(): string {
    return this.draft.text;
  }

  /** Replaces the matches of a global pattern, except those for which `by` gives nothing. */
  replace(pattern: RegExp, by: string | ((match: RegExpExecArray) => string | undefined)): void {
    this.apply(
      [...this.text.matchAll(pattern)].flatMap((match) => {
        const words = typeof by === 'string' ? by : by(match);
        return words === undefined ? [] : { ...spanOf(match), by: [words] };
      }),
    );
  }

  /** The edits must not overlap. */
  apply(edits: Edit[]): void {
    this.draft.apply(
      DIALECT,
      edits.toSorted((a, b) => a.start - b.start || a.end - b.end),
    );
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** What the user typed at a span of the present text. */
  quote(span: Span): string {
    const { start, end } = this.draft.origin(span);
    return this.typed.slice(start, end).trim();
  }

  note(message: string, edit?: Notice['edit']): void {
    if (this.notices.some((notice) => notice.message === message)) return;
    this.notices.push({ message, edit: edit && { ...edit, ...this.draft.origin(edit) } });
  }
}

export const insertion = (at: number, words: string): Edit => ({ start: at, end: at, by: [words] });

const nesting = (sign: string): number => Number('([{'.includes(sign)) - Number(')]}'.includes(sign));

/** The position of the bracket that closes the one at `open`, or -1. */
export function closerOf(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    depth += nesting(text[at]);
    if (depth === 0) return at;
  }
  return -1;
}

/** The stretches of a span between those matches of a global pattern that stand outside all brackets. */
export function splitOutsideBrackets(text: string, { start, end }: Span, separator: RegExp): Span[] {
  const parts: Span[] = [];
  let from = start;
  let depth = 0;
  let scanned = start;
  for (const match of text.slice(start, end).matchAll(separator)) {
    const at = start + match.index;
    for (; scanned < at; scanned++) depth += nesting(text[scanned]);
    if (depth > 0) continue;
    parts.push({ start: from, end: at });
    from = at + match[0].length;
  }
  return [...parts, { start: from, end }];
}

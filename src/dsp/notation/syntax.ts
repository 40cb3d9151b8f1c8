import { InputError } from '../input-error.ts';

/** A stretch of the text, from `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

export type Unit = 'hz' | 'khz' | 'db' | 'ms' | 'deg';
export type Sign = '+' | '-' | '±';

export type Expression = Span &
  (
    | { kind: 'number'; text: string }
    | { kind: 'string'; text: string }
    | { kind: 'name'; name: string }
    | { kind: 'sum'; terms: { sign: Sign; term: Expression }[] }
    | { kind: 'product'; factors: { divides: boolean; factor: Expression }[] }
    | { kind: 'power'; base: Expression; exponent: Expression }
    | { kind: 'polar'; radius: Expression; angle: Expression }
    | { kind: 'unit'; value: Expression; unit: Unit }
    | { kind: 'call'; name: string; args: Expression[] }
    /** G(z²), for a G that the text defines. */
    | { kind: 'apply'; name: string; argument: Expression }
    | { kind: 'sequence'; name: string; index: Expression }
    /** `wrapped` says that only line breaks separate the rows, so they may be one long list rather than a matrix. */
    | { kind: 'matrix'; rows: Expression[][]; wrapped: boolean }
  );

export type Node<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** The expressions that stand directly within one. */
export function childrenOf(node: Expression): Expression[] {
  switch (node.kind) {
    case 'sum':
      return node.terms.map(({ term }) => term);
    case 'product':
      return node.factors.map(({ factor }) => factor);
    case 'power':
      return [node.base, node.exponent];
    case 'polar':
      return [node.radius, node.angle];
    case 'unit':
      return [node.value];
    case 'call':
      return node.args;
    case 'apply':
      return [node.argument];
    case 'sequence':
      return [node.index];
    case 'matrix':
      return node.rows.flat();
    default:
      return [];
  }
}

/** `name = value` or, with `ofZ`, `name(z) = value`. */
export type Definition = Span & { kind: 'definition'; name: string; ofZ: boolean; value: Expression };

export type Statement =
  | Definition
  | (Span & { kind: 'equation'; left: Expression; right: Expression })
  | (Span & { kind: 'expression'; value: Expression });

/** A remark on how the text was read, perhaps with an edit that gives the other reading. */
export interface Notice {
  message: string;
  edit?: Span & { label: string; text: string };
}

export const errorAt = ({ start, end }: Span, message: string): InputError =>
  new InputError(message, start, Math.max(1, end - start));

/** Runs `compute`. An InputError that has no position yet is given that of `span`. */
export function placed<T>(span: Span, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof InputError) || error.position !== undefined) throw error;
    throw Object.assign(error, { position: span.start, length: Math.max(1, span.end - span.start) });
  }
}

/** User text for a message, cut to a readable length. */
export const excerpt = (text: string): string => (text.length > 48 ? `${text.slice(0, 47)}…` : text);

/** The error for a decimal comma, if the span has a comma between two digits. */
export function decimalComma(text: string, { start, end }: Span): InputError | undefined {
  const match = /(?<![\d.])(\d{1,20}),(\d{1,20})(?![\d.])/.exec(text.slice(start, end));
  if (!match) return undefined;
  const message = `${match[0]} has a decimal comma. Write ${match[1]}.${match[2]}, with a point.`;
  return new InputError(message, start + match.index, match[0].length);
}

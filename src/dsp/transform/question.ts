import { InputError } from '../input-error.ts';
import { numberIn } from '../notation/read-number.ts';
import { type Parsed, parseStatements } from '../notation/statements.ts';
import { type Expression, errorAt, type Notice, placed, type Span, type Statement } from '../notation/syntax.ts';
import { startAtZero } from './one-sided.ts';
import { linesOf, type Problem, type Role, textOf, type Values } from './printed/read-problem.ts';
import { equationsIn } from './problem.ts';
import { namesIn, SignalText } from './read-signals.ts';

/**
 * What is asked: the signal of a transform, the transform of a signal or of its samples, the solution of an equation,
 * or the response of a system to its input.
 */
export type QuestionKind = 'transform' | 'signal' | 'sampled' | 'equation' | 'response';

const holds = (line: Span, { start }: Span): boolean => start >= line.start && start < line.end;

/** A problem with a value for each letter, parsed. */
export class Question {
  readonly kind: QuestionKind;
  readonly parsed: Parsed;
  /** The statements about signals, if there are any. */
  readonly signals?: SignalText;
  /** Assumptions that were made in answering. */
  readonly notices: Notice[] = [];
  /** Whether an impulse response and an input were given, so that their convolution is asked for. */
  isConvolved = false;

  constructor(
    readonly problem: Problem,
    readonly values: Values,
    readonly sampleRate: number,
  ) {
    const has = (role: Role) => linesOf(problem, role).length > 0;
    const text = this.textOf('transform', 'signal', 'sampling');
    const time = problem.time ?? 't';
    const isAboutSignals = has('signal') || has('sampling');
    this.parsed = parseStatements(text, isAboutSignals ? { times: [time], signals: problem.signals } : undefined);
    const others = linesOf(problem, 'transform', 'sampling');
    const statements = this.parsed.statements.filter((one) => !others.some((line) => holds(line, one)));
    if (has('signal')) this.signals = new SignalText(text, { ...this.parsed, statements }, time, sampleRate);
    if (has('sampling')) this.kind = 'sampled';
    else if (!this.signals) this.kind = 'transform';
    else if (has('transform')) this.kind = 'response';
    else this.kind = equationsIn(this.signals).length > 0 || this.signals.hasUndefinedSignal ? 'equation' : 'signal';
  }

  /** The statements as they were read, without the values that the letters were given. */
  get statements(): Statement[] {
    return this.parsed.statements.filter(({ start }) => start < this.problem.printed.text.length);
  }

  /** The text with only the named values, and the lines that have one of these roles. */
  textOf(...roles: Role[]): string {
    return textOf(this.problem, linesOf(this.problem, 'value', ...roles), this.values);
  }

  /** The value of an expression at a span of the text. */
  numberAt(span: Span): number {
    const { problem, values, sampleRate } = this;
    const definitions = textOf(problem, linesOf(problem, 'value'), values, true).trim();
    return placed(span, () => numberIn(problem.printed.slice(span), definitions, sampleRate));
  }

  /** Whether the letters' values meet the conditions that the text sets them, such as |a| < 1. */
  get meetsAssumptions(): boolean {
    return linesOf(this.problem, 'assumption').every((line) => {
      const [, call, comma] = /^(\w+)\((?=(.*?), )/.exec(this.problem.printed.slice(line)) ?? [];
      const start = line.start + call.length + 1;
      const left = this.numberAt({ start, end: start + comma.length });
      const right = this.numberAt({ start: start + comma.length + 1, end: line.end - 1 });
      return call === 'below' ? left < right : call === 'atmost' ? left <= right : left !== right;
    });
  }

  note(message: string): void {
    this.notices.push({ message });
  }

  /** Makes the assumptions that a book leaves unsaid. They change the statements, so that those show them. */
  assumeTheUsual(): void {
    const { signals, kind } = this;
    if (!signals || kind === 'sampled') return;
    if (kind === 'signal') this.convolveResponseWithInput(signals);
    if (!startAtZero(signals, kind !== 'signal')) return;
    const zero = `${signals.letter} = 0`;
    this.note(
      kind === 'signal' ? `A signal without a step is taken from ${zero} on.` : `The input is taken from ${zero} on.`,
    );
  }

  /** h(n) and x(n), with nothing else asked, stand for a system and its input. */
  private convolveResponseWithInput(text: SignalText): void {
    const [response, input] = ['h', 'x'].map((name) => text.signals.get(name));
    const last = text.asked;
    if (!response || !input || (last !== response && last !== input)) return;
    if (namesIn(response.right).includes('x') || namesIn(input.right).includes('h') || text.signals.has('y')) return;
    const span = { start: last.end - 1, end: last.end };
    const right: Expression = { ...span, kind: 'call', name: 'conv', args: [response.left, input.left] };
    const output = { ...last, ...span, left: { ...input.left, name: 'y' } as Expression, right };
    for (const { statements } of [this.parsed, text.parsed]) statements.splice(statements.indexOf(last) + 1, 0, output);
    text.signals.set('y', output);
    this.isConvolved = true;
    this.note('h is taken as the impulse response of a system, and x as its input.');
  }
}

/** The signals of a text for the library's `transform` and `solve`, which give letters no value and assume no step. */
export function signalsOf(problem: Problem, sampleRate: number): SignalText {
  const [other] = linesOf(problem, 'transform', 'sampling', 'low', 'high');
  if (other) throw errorAt(other, 'This is about a transform, where a signal in n, k or t is needed.');
  if (problem.lines.length === 0) throw new InputError('Type a signal, such as 0.5^n u(n).', 0);
  const [letter] = problem.parameters;
  if (letter) {
    const position = problem.printed.text.search(new RegExp(`\\b${letter}\\b`));
    throw new InputError(`${letter} has no value. Add a line such as ${letter} = 0.5.`, position, letter.length);
  }
  const time = problem.time ?? 'n';
  const text = textOf(problem, linesOf(problem, 'value', 'signal'), {});
  return new SignalText(text, parseStatements(text, { times: [time], signals: problem.signals }), time, sampleRate);
}

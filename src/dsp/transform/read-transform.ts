import { InputError } from '../input-error.ts';
import { MAX_CLOSED_FORM_TEXT } from '../limits.ts';
import { Evaluator } from '../notation/evaluator.ts';
import { type Reading, readRational } from '../notation/read-system.ts';
import { slidersOf } from '../notation/sliders.ts';
import { parseStatements } from '../notation/statements.ts';
import { NotRational } from '../notation/values.ts';
import { System } from '../system/system.ts';
import { DELAYS } from './delays.ts';
import { fromParts } from './forward.ts';
import { Interpreter } from './interpret.ts';
import { seriesAlgebra } from './series.ts';

/** Terms to spare, since a leading one that cancels costs one at the end. */
const SPARE_TERMS = 16;

export function checkTextLength(text: string): void {
  if (typeof text !== 'string') throw new InputError('A text is needed.');
  if (text.length > MAX_CLOSED_FORM_TEXT)
    throw new InputError(`The text is longer than the limit of ${MAX_CLOSED_FORM_TEXT} characters for a closed form.`);
}

function readOther(text: string, sampleRate: number, complaint: InputError): Reading {
  const parsed = parseStatements(text);
  const last =
    parsed.statements.findLast((one) => one.kind !== 'definition' || one.ofZ) ??
    parsed.statements[parsed.statements.length - 1];
  if (last.kind === 'equation' || text.length > MAX_CLOSED_FORM_TEXT) throw complaint;
  const evaluator = new Evaluator(text, parsed, sampleRate);
  const series = (count: number) =>
    new Interpreter(evaluator, seriesAlgebra(count + SPARE_TERMS)).interpret(last.value);
  const isInS = parsed.mentions('s');
  if (!isInS && series(0).terms.some((term) => !term.isReal)) throw new InputError('This has a complex power series.');
  const system = isInS
    ? fromParts(new Interpreter(evaluator, DELAYS).interpret(last.value))
    : System.ZERO.as({ variable: 'z', series });
  return { system, sliders: slidersOf(evaluator, text), notices: parsed.notices };
}

/** Any system or transform: in z or s, and rational or not. */
export function readTransform(text: string, sampleRate: number): Reading {
  try {
    return readRational(text, sampleRate);
  } catch (error) {
    if (!(error instanceof NotRational)) throw error;
    return readOther(text, sampleRate, error);
  }
}

/** Reads a system from any of the forms in docs/notation.md. */
export const parseSystem = (text: string, { sampleRate = 48000 }: { sampleRate?: number } = {}): System =>
  readTransform(text, sampleRate).system;

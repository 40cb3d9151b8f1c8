import { InputError } from '../input-error.ts';
import { MAX_CLOSED_FORM_TEXT } from '../limits.ts';
import { Evaluator } from '../notation/evaluator.ts';
import { numberIn } from '../notation/read-number.ts';
import { type Reading, readNotation, readRational } from '../notation/read-system.ts';
import { slidersOf } from '../notation/sliders.ts';
import { parseStatements } from '../notation/statements.ts';
import { placed } from '../notation/syntax.ts';
import { NotRational } from '../notation/values.ts';
import { DELAYS } from './delays.ts';
import { Interpreter } from './interpret.ts';
import { regionAround } from './region.ts';
import { seriesAlgebra } from './series.ts';
import { fromParts, type RationalOrDelayed, type Region, type Transform } from './transform.ts';

/** What a text describes, with what an editor needs to know about the text. A power series never has a region. */
export type TransformReading = Omit<Reading, 'system'> &
  ({ transform: Transform; region?: undefined } | { transform: RationalOrDelayed; region: Region });

/** Extra terms of a power series, since each leading term that cancels shortens a truncated series by one. */
const GUARD_TERMS = 16;

export function checkTextLength(text: string): void {
  if (typeof text !== 'string') throw new InputError('A text is needed.');
  if (text.length > MAX_CLOSED_FORM_TEXT)
    throw new InputError(`The text is longer than the limit of ${MAX_CLOSED_FORM_TEXT} characters for a closed form.`);
}

/** Reads a text in s as a sum of delayed parts, and one in z as a power series. Equations must be rational. */
function readNonRational(text: string, sampleRate: number, notRational: InputError): TransformReading {
  const parsed = parseStatements(text);
  const last =
    parsed.statements.findLast((one) => one.kind !== 'definition' || one.ofZ) ??
    parsed.statements[parsed.statements.length - 1];
  if (last.kind === 'equation' || text.length > MAX_CLOSED_FORM_TEXT) throw notRational;
  const evaluator = new Evaluator(text, parsed, sampleRate);
  const series = (count: number) =>
    new Interpreter(evaluator, seriesAlgebra(count + GUARD_TERMS)).interpret(last.value);
  const isInS = parsed.mentions('s');
  if (!isInS && series(0).terms.some((term) => !term.isReal)) throw new InputError('This has a complex power series.');
  const transform: Transform = isInS
    ? fromParts(new Interpreter(evaluator, DELAYS).interpret(last.value))
    : { kind: 'series', variable: 'z', expand: series };
  return { transform, sliders: slidersOf(evaluator, text), notices: parsed.notices };
}

function readWithoutRegion(text: string, sampleRate: number, read = readRational): TransformReading {
  try {
    const { system, ...rest } = read(text, sampleRate);
    return { ...rest, transform: system };
  } catch (error) {
    if (!(error instanceof NotRational)) throw error;
    return readNonRational(text, sampleRate, error);
  }
}

/** Reads a text that is known to be plain notation, without a region. */
export const readPlainTransform = (text: string, sampleRate: number): TransformReading =>
  readWithoutRegion(text, sampleRate, readNotation);

const BOUND = String.raw`([^\s,;<>|][^,;<>|\r\n]{0,30}?)`;
/** A region of convergence as a textbook gives it after a transform: `, |z| > 0.5`, or `; -1 < Re(s) < 2`. */
const STATED_REGION = new RegExp(
  String.raw`[,;\n] {0,9}(?:ROC:? ?)?(?:${BOUND} ?< ?)?(?:\|z\||Re ?[({]?s[)}]?) ?([<>]) ?${BOUND}\s{0,9}$`,
  'i',
);

/** The transform's region of convergence that contains the stated one, whose bounds may be rounded. */
function statedRegion(
  transform: RationalOrDelayed,
  [, low, relation, bound]: RegExpExecArray,
  definitions: string,
  sampleRate: number,
): Region {
  const number = (text: string) => numberIn(text, definitions, sampleRate);
  const lowerBound = relation === '>' ? bound : low;
  const from = lowerBound ? number(lowerBound) : -Infinity;
  const to = relation === '>' ? Infinity : number(bound);
  return regionAround(transform, [from, to]);
}

/** Reads any system or transform: in z or s, rational or not, and with its region of convergence if one is stated. */
export function readTransform(text: string, sampleRate: number): TransformReading {
  const stated = typeof text === 'string' && text.length <= MAX_CLOSED_FORM_TEXT ? STATED_REGION.exec(text) : null;
  if (!stated) return readWithoutRegion(text, sampleRate);
  const reading = readWithoutRegion(text.slice(0, stated.index), sampleRate);
  const { transform, sliders } = reading;
  if (transform.kind === 'series') return reading;
  const definitions = sliders.map(({ name, value }) => `${name} = ${value}\n`).join('');
  const region = placed({ start: stated.index + 1, end: text.length }, () =>
    statedRegion(transform, stated, definitions, sampleRate),
  );
  return { ...reading, transform, region };
}

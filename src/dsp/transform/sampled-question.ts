import { asTyped } from '../algebra/recognise.ts';
import { InputError } from '../input-error.ts';
import { numberIn } from '../notation/read-number.ts';
import type { Slider } from '../notation/sliders.ts';
import { parseStatements } from '../notation/statements.ts';
import { childrenOf, type Expression, type Node, placed } from '../notation/syntax.ts';
import type { System } from '../system/system.ts';
import { sampled } from './discretize.ts';
import { rationalTransformOf } from './forward.ts';
import { closedFormOf } from './inverse.ts';
import { systemText } from './print/system.ts';
import { linesOf, textOf } from './printed/read-problem.ts';
import type { Question } from './question.ts';
import { namesIn, SignalText } from './read-signals.ts';
import { readPlainTransform, type TransformReading } from './read-transform.ts';

const samplersIn = (node: Expression): Node<'call'>[] =>
  node.kind === 'call' && node.name === 'ztransform' ? [node] : childrenOf(node).flatMap(samplersIn);

/** The one-sided z-transform that one Z[…] stands for. */
function transformOf(question: Question, { args: [inner] }: Node<'call'>, sliders: Slider[]): System {
  if (!inner) throw new InputError('Z[…] needs a signal or a function of s.');
  const { problem, values, sampleRate } = question;
  const isInS = namesIn(inner).includes('s');
  const text = textOf(problem, [...linesOf(problem, 'value', isInS ? 'transform' : 'signal'), inner], values);
  const period = () => {
    const seconds = numberIn('T', textOf(problem, linesOf(problem, 'value'), values, true).trim(), sampleRate);
    if (!(seconds > 0)) throw new InputError('The period T must be above zero.');
    return asTyped(seconds);
  };
  if (isInS) {
    const reading = readPlainTransform(text, sampleRate);
    sliders.push(...reading.sliders);
    if (reading.transform.variable !== 's') throw new InputError('This must be in s.');
    return sampled(closedFormOf(reading.transform), period());
  }
  const time = problem.time ?? 't';
  const signals = new SignalText(
    text,
    parseStatements(text, { times: [time], signals: problem.signals }),
    time,
    sampleRate,
  );
  const signal = signals.signal.startingAt(0);
  sliders.push(...signals.sliders);
  if (!signal.isReal) throw new InputError('Z[…] takes a real signal. Write a complex one in k, as in e^(jωkT).');
  return time === 't' ? sampled(signal.toClosedForm(), period()) : rationalTransformOf(signal.toClosedForm());
}

/** The function of z that a text with Z[…] in it stands for. Each Z[…] gives way to a name for its transform. */
export function sampledReading(question: Question): TransformReading {
  const sliders: Slider[] = [];
  const calls = question.statements.flatMap((one) => (one.kind === 'equation' ? [] : samplersIn(one.value)));
  if (calls.length === 0) throw new InputError('Write Z[…] by itself, or after X(z) =.');
  const text = calls.reduce((all, call, k) => {
    const system = placed(call, () => transformOf(question, call, sliders));
    const name = `(sampled${k})`.padEnd(call.end - call.start);
    return `${all.slice(0, call.start)}${name}${all.slice(call.end)}sampled${k} = 0z + ${systemText(system)};`;
  }, question.textOf('sampling'));
  const reading = readPlainTransform(text, question.sampleRate);
  if ((question.problem.time ?? 't') === 't') question.note('Z[…] samples at t = kT, from t = 0 on.');
  const period = question.statements.find((one) => one.kind === 'definition' && one.name === 'T');
  const periodSliders = period ? readPlainTransform(`${question.textOf()}T z`, question.sampleRate).sliders : [];
  return { ...reading, sliders: [...sliders, ...periodSliders, ...reading.sliders], notices: [] };
}

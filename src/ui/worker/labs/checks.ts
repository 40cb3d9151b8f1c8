import { InputError } from '../../../dsp/input-error.ts';
import { numberIn } from '../../../dsp/notation/read-number.ts';
import { formatNumber } from '../../format.ts';
import type { Check, Finding, Lab, Probe } from '../../labs/lab.ts';
import type { Workspace } from '../../workspace/schema.ts';
import { attempt } from '../outcome.ts';
import type { Gauge, Scope } from './gauge.ts';
import { LOOP_GAUGES } from './loop-gauges.ts';
import { ROOM_GAUGES } from './room-gauges.ts';
import { RUNNING_GAUGES } from './running-gauges.ts';
import { settingAt, startOf } from './start.ts';
import { SYSTEM_GAUGES } from './system-gauges.ts';
import { firstDifference, shownSignal, TRANSFORM_GAUGES, typedSignal } from './transform-gauges.ts';
import { Values } from './values.ts';

const UNIT_AT_END = /(?<=[\d.)\s])(hz|db|ms|s|%|[a-z]{3,})$/i;

function given({ answer }: Scope): string {
  if (!answer.trim()) throw new InputError('There is no answer yet.');
  return answer.trim();
}

/** An expression, perhaps with a unit. `1,000` could be one or a thousand, so it is not read. */
function numberAnswered(text: string): number {
  const unit = UNIT_AT_END.exec(text)?.[0] ?? '';
  const bare = text.slice(0, text.length - unit.length).trim();
  if (/^[-−]?[1-9]\d{0,2},\d{3}$/.test(bare))
    throw new InputError(`Write ${bare} with a decimal point, or without the comma.`);
  return numberIn(bare.replace(/^([-−]?\d+),(\d+)$/, '$1.$2')) * (/^khz$/i.test(unit) ? 1000 : 1);
}

const GAUGES: Record<Exclude<Probe['measure'], 'signal' | 'signalAnswer'>, Gauge> = {
  ...SYSTEM_GAUGES,
  ...TRANSFORM_GAUGES,
  ...RUNNING_GAUGES,
  ...ROOM_GAUGES,
  ...LOOP_GAUGES,
  answer: (scope) => ({ name: 'Your answer', value: numberAnswered(given(scope)) }),
  choice: (scope) => ({ name: 'Your choice', value: given(scope) }),
  setting({ workspace, probe: { of = '' } }) {
    const value = settingAt(workspace, of);
    return { name: `The ${wordsFor(of)}`, value: typeof value === 'number' ? value : String(value) };
  },
};

const SETTING_WORDS: Record<string, string> = {
  first: 'path H₁',
  second: 'path H₂',
  lagSamples: 'voice delay',
  cutsIn: 'far talker',
  snrDb: 'SNR',
  noiseDb: 'noise',
  delayMs: 'round trip',
  driftPercent: 'drift',
  driftSeconds: 'period of the drift',
  moved: 'move of the path',
  maxBoostDb: 'most boost',
  bands: 'number of bands',
  fromHz: 'start of the range',
  toHz: 'end of the range',
};

function wordsFor(path: string): string {
  const name = path.slice(path.lastIndexOf('.') + 1);
  return Object.hasOwn(SETTING_WORDS, name)
    ? SETTING_WORDS[name]
    : name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function judge(check: Check, values: Values, workspace: Workspace, answer: string): Finding {
  const scopeOf = (probe: Probe): Scope => ({
    workspace,
    answer,
    probe,
    quantity: (name, fallback) => values.number(probe[name] ?? fallback ?? Number.NaN),
  });
  const allowed = [check.is ?? []].flat().map((text) => values.text(text));
  if (check.measure === 'signal' || check.measure === 'signalAnswer') {
    const [name, got] =
      check.measure === 'signal'
        ? ['The signal in Transform', shownSignal(scopeOf(check))]
        : ['Your signal', typedSignal(given(scopeOf(check)), { startsAtZero: true })];
    const differences = allowed.map((text) => firstDifference(got, typedSignal(text)));
    return differences.includes(undefined)
      ? { passed: true, text: `${name} is right.` }
      : { passed: false, text: `${name} differs: ${differences[0]}.` };
  }
  const measure = (probe: Probe) => GAUGES[probe.measure as keyof typeof GAUGES](scopeOf(probe));
  const { name, value, unit } = measure(check);
  const shown = (number: number) => `${formatNumber(number)}${unit ? ` ${unit}` : ''}`;
  if (typeof value === 'string') {
    const passed = allowed.includes(value);
    if (check.measure === 'choice') return { passed, text: passed ? 'Your choice is right.' : 'That is not it.' };
    return { passed, text: `${name} is ${value}${passed ? '' : `; it must be ${allowed.join(' or ')}`}.` };
  }

  const [least, most] = [values.number(check.atLeast ?? -Infinity), values.number(check.atMost ?? Infinity)];
  const near = typeof check.near === 'object' ? Number(measure(check.near).value) : values.number(check.near ?? value);
  const slack = Math.max(values.number(check.within ?? 0), (Math.abs(near) * values.number(check.percent ?? 0)) / 100);
  const [isLow, isHigh] = [value < Math.max(least, near - slack), value > Math.min(most, near + slack)];
  const passed =
    !isLow && !isHigh && !Number.isNaN(value + near) && (allowed.length === 0 || allowed.includes(String(value)));
  if (passed) return { passed, text: `${name} is ${shown(value)}.` };
  if (check.measure === 'answer')
    return { passed, text: `${name}, ${shown(value)}, is too ${isLow ? 'low' : 'high'}.` };
  const wanted =
    value < least
      ? `at least ${shown(least)}`
      : value > most
        ? `at most ${shown(most)}`
        : allowed.join(' or ') || `within ${shown(slack)} of ${shown(near)}`;
  return { passed, text: `${name} is ${shown(value)}; it must be ${wanted}.` };
}

/** What each check of a step finds. Givens that have been changed are reported in place of them. */
export function checkStep(
  lab: Lab,
  index: number,
  studentKey: string,
  workspace: Workspace,
  answer: string,
): Finding[] {
  const [step, values] = [lab.steps[index], new Values(lab, studentKey)];
  const start = startOf(lab, index, values);
  const changed = ['sampleRate', ...(step.keep ?? [])].filter(
    (path) => JSON.stringify(settingAt(workspace, path)) !== JSON.stringify(settingAt(start, path)),
  );
  if (changed.length > 0)
    return changed.map((path) => ({
      passed: false,
      text: `The ${wordsFor(path)} is given, and has been changed. Undo that, or set the step up again.`,
    }));
  const findings = step.checks.map((check) => {
    const { value, mistake } = attempt(() => judge(check, values, workspace, answer));
    return value ?? { passed: false, text: mistake?.message ?? '' };
  });
  return [...new Map(findings.map((finding) => [finding.text, finding])).values()];
}

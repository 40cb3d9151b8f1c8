import { magnitude } from '../../../dsp/algebra/complex.ts';
import { responseAt } from '../../../dsp/control/frequency-response.ts';
import { InputError } from '../../../dsp/input-error.ts';
import { unwrapped } from '../../../dsp/outcome.ts';
import { formatHz } from '../../kit/format.ts';
import type { LabSupport, Scope } from '../../runtime/measure.ts';
import { controlReport } from './report.ts';
import { type ControlState, PLAIN_CONTROL } from './schema.ts';

function loopIn({ state: control, sampleRate }: Scope<ControlState>) {
  const report = unwrapped(controlReport(control, sampleRate));
  if (typeof report.closed === 'string') throw new InputError(report.closed);
  return { ...report, ...report.closed };
}

function figuresIn(scope: Scope<ControlState>, lack = 'does not settle') {
  const loop = loopIn(scope);
  if (!loop.figures) throw new InputError(`The loop is ${loop.verdict}, so it ${lack}.`);
  return { ...loop, ...loop.figures };
}

export const LAB_SUPPORT: LabSupport<ControlState> = {
  measures: {
    loopVerdict: {
      label: 'Verdict on the loop',
      words: ['stable', 'marginal', 'unstable'],
      needs: 'is',
      take: (scope) => ({ name: 'The loop', value: loopIn(scope).verdict }),
    },
    loopGain: {
      label: 'Gain round the loop, in dB',
      fields: ['hz'],
      needs: 'hz',
      take(scope) {
        const { open, domain, frequencyScale } = loopIn(scope);
        const frequency = (scope.quantity('hz') * (domain === 'z' ? 1 : 2 * Math.PI)) / frequencyScale;
        return {
          name: `The gain round the loop at ${formatHz(scope.quantity('hz'))}`,
          value: 20 * Math.log10(magnitude(responseAt(open, frequency))),
          unit: 'dB',
        };
      },
    },
    gainMargin: {
      label: 'Gain margin, in dB',
      take(scope) {
        const { ranges, gain } = figuresIn(scope, 'has no gain margin');
        const [low, high] = ranges.find(([from, to]) => gain > from && gain < to) ?? [gain, gain];
        return { name: 'The gain margin', value: 20 * Math.log10((gain < 0 ? low : high) / gain), unit: 'dB' };
      },
    },
    overshoot: {
      label: 'Overshoot, in %',
      take: (scope) => ({ name: 'The overshoot', value: 100 * figuresIn(scope).overshoot, unit: '%' }),
    },
    settlingTime: {
      label: 'Settling time',
      take(scope) {
        const { settlingTime, domain } = figuresIn(scope);
        return { name: 'The settling time', value: settlingTime, unit: domain === 'z' ? 'samples' : 's' };
      },
    },
    steadyError: {
      label: 'Steady-state error, in %',
      take: (scope) => ({
        name: 'The steady-state error',
        value: 100 * Math.abs(figuresIn(scope).error),
        unit: '%',
      }),
    },
  },
  format1Defaults: PLAIN_CONTROL,
  work: ({ plant, gain, controller, typed, kp, ki, kd }) => {
    const gains = controller === 'P' ? '' : `${controller}: Kp = ${kp}, Ki = ${ki}, Kd = ${kd}`;
    return `${plant}\nK = ${gain}\n${controller === 'typed' ? typed : gains}`;
  },
};

import { magnitude } from '../../../dsp/algebra/complex.ts';
import { type DelayedLoop, type LoopResponse, loopResponse } from '../../../dsp/control/frequency-response.ts';
import { decimalFraction, pid } from '../../../dsp/control/loop.ts';
import type { ClosedLoop, Loop, LoopDomain, OpenLoop } from '../../../dsp/control/loop-analysis.ts';
import { analyseClosedLoop, analyseOpenLoop, approximated, delayedLoop } from '../../../dsp/control/loop-analysis.ts';
import { checkLoopOrder } from '../../../dsp/control/stable-gains.ts';
import { InputError } from '../../../dsp/input-error.ts';
import { attempt, attemptIn, type Outcome } from '../../../dsp/outcome.ts';
import { flatten, isZeroSystem, product, scaled } from '../../../dsp/system/compose.ts';
import { lowestTerms } from '../../../dsp/system/lowest-terms.ts';
import type { RootSet } from '../../../dsp/system/root-set.ts';
import { rootSetOf } from '../../../dsp/system/root-set.ts';
import { System, type Variable } from '../../../dsp/system/system.ts';
import { discretize } from '../../../dsp/transform/discretize.ts';
import { LATEX } from '../../../dsp/transform/print/style.ts';
import { printSystem } from '../../../dsp/transform/print/system.ts';
import { readTransform } from '../../../dsp/transform/read-transform.ts';
import { fromParts, partsOf, requireRational } from '../../../dsp/transform/transform.ts';
import { type Heard, heardThrough, type TextReport } from '../../widgets/system/filter-report.ts';
import type { ControlState } from './schema.ts';

export interface ClosedReport extends Omit<ClosedLoop, 'transfer'> {
  /** Of a stable loop whose plant is in z. */
  heard?: Heard;
  /** Its transfer function. */
  latex: string;
}

export interface ControlReport extends OpenLoop {
  domain: LoopDomain;
  gain: number;
  plant: TextReport & { latex: string };
  controller: Partial<TextReport> & { latex: string };
  roots: RootSet;
  /** K·C·G, with the number of its poles that are unstable. */
  open: DelayedLoop & { unstableCount: number };
  response: LoopResponse;
  /** Turns the response's frequencies into Hz for a plant in z, and else into rad/s. */
  frequencyScale: number;
  /** A string says why the loop cannot be closed. */
  closed: ClosedReport | string;
}

/** The open loop's analysis is kept, since it stays the same while K is dragged. */
let lastOpen: { key: string; value: OpenLoop } | undefined;

function read(text: string, sampleRate: number) {
  const gain = /\bK\b/.exec(text.replace(/[%#].*/g, (comment) => ' '.repeat(comment.length)));
  if (gain && !/\bK *=/.test(text))
    throw new InputError('The loop already multiplies by K. Write 1 in its place here.', gain.index);
  const { transform, sliders, notices } = readTransform(text, sampleRate);
  const [part, second] =
    transform.kind === 'delayed' ? partsOf(transform) : [{ system: requireRational(transform), delaySeconds: 0 }];
  if (second || part.delaySeconds < 0)
    throw new InputError('A block may have one dead time, as a factor such as exp(-0.5s).');
  const system = part.system.withVariable(transform.variable);
  checkLoopOrder(system);
  return { system, delaySeconds: part.delaySeconds, report: { text, sliders, notices } };
}

function controllerOf(state: ControlState, variable: Variable, isSampled: boolean, sampleRate: number) {
  const { controller, period } = state;
  if (controller !== 'typed') {
    const ki = controller.includes('I') ? state.ki : 0;
    const kd = controller.includes('D') ? state.kd : 0;
    return {
      system: controller === 'P' ? System.ONE : pid(variable, { kp: state.kp, ki, kd }, isSampled ? period : 1),
      report: {},
    };
  }
  const { system, delaySeconds, report } = read(state.typed, sampleRate);
  if (delaySeconds > 0)
    throw new InputError('Put the dead time into the plant. In a loop, the order makes no difference.');
  const { power, factors } = flatten(system);
  if (system.variable === variable || (power === 0 && factors.length === 0)) return { system, report };
  if (isSampled) return { system: discretize(system, { period, method: 'tustin' }), report };
  throw new InputError(
    `The plant is in ${variable}, so the controller must be too${variable === 's' ? ', unless the loop is sampled' : ''}.`,
  );
}

const STYLE = { ...LATEX, numbers: 'decimals' } as const;

function closedLatex({ domain, rational, delaySeconds }: Loop, gain: number, transfer: System): string {
  const variable = domain === 's' ? 's' : 'z';
  const head = `\\frac{KCG}{1 + KCG}`;
  if (delaySeconds === 0) return `${head} = ${printSystem(lowestTerms(transfer), STYLE, variable)}`;
  const open = fromParts([{ delaySeconds, system: scaled(rational, decimalFraction(gain)) }]);
  return `\\frac{L}{1 + L},\\allowbreak\\quad L(s) = ${printSystem(open, STYLE)}`;
}

function plantOf({ plant: text, isSampled: wantsSampling, period }: ControlState, sampleRate: number) {
  const { system, delaySeconds, report } = read(text, sampleRate);
  if (isZeroSystem(system)) throw new InputError('The plant is zero, so there is no loop.');
  const whole = delaySeconds > 0 ? fromParts([{ delaySeconds, system }]) : system;
  const isSampled = system.variable === 's' && wantsSampling;
  const inLoop = isSampled ? discretize(whole, { period, method: 'zoh' }) : system;
  checkLoopOrder(inLoop);
  const latex = `G(${system.variable}) = ${printSystem(whole, STYLE)}${isSampled ? `\\allowbreak\\quad G(z) = ${printSystem(inLoop, STYLE)}` : ''}`;
  return { whole, inLoop, isSampled, delaySeconds: isSampled ? 0 : delaySeconds, report: { ...report, latex } };
}

/** A mistake's `place` says which block it is in. */
export function controlReport(state: ControlState, sampleRate: number): Outcome<ControlReport> {
  const { value: plant, mistake } = attemptIn('plant', () => plantOf(state, sampleRate));
  if (!plant) return { mistake };
  const { variable } = plant.inLoop;
  const { gain, period } = state;
  const domain = plant.isSampled ? 'sampled' : variable;
  return attemptIn('controller', (): ControlReport => {
    const controller = controllerOf(state, variable, plant.isSampled, sampleRate);
    if (isZeroSystem(controller.system)) throw new InputError('The controller is zero, so there is no loop.');
    const [own, other] = [controller.system, plant.inLoop].map((block) => flatten(block).power);
    const loop: Loop = {
      domain,
      rational: flatten(product([controller.system, plant.inLoop])),
      delaySeconds: plant.delaySeconds,
      hiddenIntegrators: domain === 's' && own * other < 0 ? Math.min(Math.abs(own), Math.abs(other)) : 0,
      period,
      plant: plant.whole,
      heldPlant: plant.inLoop,
    };
    const sign = gain < 0 ? -1 : 1;
    const key = JSON.stringify([{ ...state, gain: sign }, sampleRate]);
    if (lastOpen?.key !== key) lastOpen = { key, value: analyseOpenLoop(loop, sign) };
    const analysis = lastOpen.value;
    const closed = attempt((): ClosedReport => {
      const { transfer, ...findings } = analyseClosedLoop(loop, gain, analysis);
      const isHeard = domain === 'z' && findings.verdict === 'stable';
      return {
        ...findings,
        latex: closedLatex(loop, gain, transfer),
        heard: isHeard ? heardThrough(transfer, sampleRate) : undefined,
      };
    });
    const open = delayedLoop(loop, gain);
    return {
      ...analysis,
      domain,
      gain,
      plant: plant.report,
      controller: {
        ...controller.report,
        latex: `C(${variable}) = ${printSystem(controller.system, STYLE, variable)}`,
      },
      roots: rootSetOf(approximated(loop)),
      open: {
        ...open,
        unstableCount: open.poles.filter((pole) => (variable === 's' ? pole.re > 0 : magnitude(pole) > 1 + 1e-12))
          .length,
      },
      response: loopResponse(open),
      frequencyScale: { s: 1, sampled: 1 / period, z: sampleRate / (2 * Math.PI) }[domain],
      closed: closed.value ?? (closed.mistake?.message as string),
    };
  });
}

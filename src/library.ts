// The public functions that take or return a `System`. To a caller that is any transform, and inside the library it is
// a rational function only. This file narrows the one to the other. Where a function checks other arguments before its
// system, so does its wrapper, so that a call with two mistakes reports the same one either way.
import * as adaptive from './dsp/adaptive/create-adaptive-filter.ts';
import * as gains from './dsp/control/stable-gains.ts';
import * as targets from './dsp/equalize/fit-to-target.ts';
import * as inverse from './dsp/equalize/inverse.ts';
import * as filters from './dsp/filter/create-filter.ts';
import * as responses from './dsp/filter/responses.ts';
import type { Curve } from './dsp/fit/curve.ts';
import * as lists from './dsp/fixed-point/coefficients.ts';
import * as presets from './dsp/formats/preset.ts';
import * as presetWriter from './dsp/formats/write-preset.ts';
import { checkSampleRate, InputError } from './dsp/input-error.ts';
import * as correction from './dsp/room/correction.ts';
import * as roots from './dsp/system/roots.ts';
import type { Verdict } from './dsp/system/stability.ts';
import { checkInZ, type System as RationalSystem } from './dsp/system/system.ts';
import * as verdicts from './dsp/system/verdict.ts';
import * as sampling from './dsp/transform/discretize.ts';
import { causalPart, verdictInRegion } from './dsp/transform/in-region.ts';
import { readTransform } from './dsp/transform/read-transform.ts';
import * as signals from './dsp/transform/signal.ts';
import {
  type Region,
  requireRational,
  type Transform,
  type TransformWithRegion,
  withRegion,
} from './dsp/transform/transform.ts';
import { transformSignal } from './dsp/transform/transform-signal.ts';
import type { AnyContext } from './worklets/create-node.ts';
import * as nodes from './worklets/system-node.ts';

/**
 * A system or transform in z or s: rational or not, and perhaps with a region of convergence.
 * It is immutable, and its fields are private to the library.
 */
export type System = Transform | TransformWithRegion;

export interface Filter extends filters.Filter {
  /** Crossfades to another system. If that is unstable or not causal, it throws, and the old one plays on. */
  setSystem(system: System): void;
}

export interface FilterNode extends nodes.FilterNode {
  /** Crossfades to another system. If that is unstable or not causal, it rejects, and the old one plays on. */
  setSystem(system: System): Promise<void>;
}

export interface AdaptiveFilter extends Omit<adaptive.BlockAdaptiveFilter, 'system'> {
  /** The present weights, as an FIR filter. */
  system(): System;
}

export interface EqualizerDesign extends Omit<inverse.EqualizerDesign, 'equalizer'> {
  /** Causal and stable. Absent if that is impossible. */
  equalizer?: System;
}

export interface Preset extends Omit<presets.Preset, 'channels'> {
  /** One system for all channels, or the left and the right one. */
  channels: System[];
}

const DEFAULT_RATE = 48000;
/** For a system that has frequencies in Hz but was given no rate: the same one for any rate. */
const redesigners = new WeakMap<System, (sampleRate: number) => System>();

const atRate = (system: System, sampleRate: number): System =>
  (sampleRate === DEFAULT_RATE ? undefined : redesigners.get(system)?.(sampleRate)) ?? system;

function withoutRegion(system: System): Transform {
  return system.kind === 'with-region' ? system.transform : system;
}

function rational(system: System): RationalSystem {
  return requireRational(withoutRegion(system));
}

function rationalInZ(system: System): RationalSystem {
  const narrowed = rational(system);
  checkInZ(narrowed);
  return narrowed;
}

/** Reads a system from any of the forms in docs/notation.md. */
export function parseSystem(text: string, { sampleRate }: { sampleRate?: number } = {}): System {
  const reading = readTransform(text, sampleRate ?? DEFAULT_RATE);
  const system = reading.region ? withRegion(reading.transform, reading.region) : reading.transform;
  if (sampleRate === undefined && reading.usesSampleRate)
    redesigners.set(system, (rate) => parseSystem(text, { sampleRate: rate }));
  return system;
}

/** The z-transform of a signal in n or k, or the Laplace transform of one in t, with its region of convergence. */
export function transform(signalText: string, { sampleRate = 48000 }: { sampleRate?: number } = {}): System {
  return transformSignal(signalText, sampleRate);
}

/**
 * The signal in the region of convergence that holds |z| = through, or Re s = through.
 * The default is the system's own region, or else the causal one.
 */
export function inverseTransform(system: System, { through }: { through?: number } = {}): signals.Signal {
  const region = system.kind === 'with-region' ? system.region : undefined;
  return signals.inverseTransform(withoutRegion(system), { through, region });
}

/** The discrete-time equivalent of a system in s. */
export function discretize(system: System, options: sampling.Sampling): System {
  if (otherRegion(system) && system.variable === 's')
    throw new InputError('Only a right-sided system can be discretized.');
  return sampling.discretize(withoutRegion(system), options);
}

/** The poles that remain after exact cancellation, those at the origin included. */
export function poles(system: System): roots.Root[] {
  return roots.poles(rational(system));
}

/** The zeros that remain after exact cancellation, those at the origin included. */
export function zeros(system: System): roots.Root[] {
  return roots.zeros(rational(system));
}

/** The system's own region of convergence, unless that is the right-sided one, which any system has by default. */
function otherRegion(system: System): Region | undefined {
  return system.kind === 'with-region' && system.region[1] < Infinity ? system.region : undefined;
}

/** The ratio of a system that is to run forwards in time. */
function runnable(system: System): RationalSystem {
  const narrowed = rational(system);
  if (otherRegion(system) && narrowed.variable === 'z')
    throw new InputError('This system is not causal: its region of convergence does not reach out to infinity.');
  return narrowed;
}

/**
 * The proven verdict for the system in its own region of convergence, or else for the right-sided one. Marginal means
 * that simple poles on the stability boundary are all that keeps it from being stable.
 */
export function stability(system: System): { verdict: Verdict; causal: boolean } {
  const region = otherRegion(system);
  return region
    ? { verdict: verdictInRegion(rational(system), region), causal: false }
    : verdicts.stability(rational(system));
}

/** The open ranges of real K for which 1 + K·G has all its roots on the stable side. G is taken in lowest terms. */
export function stableGains(openLoop: System): [number, number][] {
  return gains.stableGains(rational(openLoop));
}

/** h[0] to h[length - 1] in the system's own region of convergence, or else in the right-sided one. */
export function impulseResponse(system: System, length: number): Float64Array {
  responses.checkResponseLength(length);
  const region = otherRegion(system);
  return responses.impulseResponse(region ? causalPart(rationalInZ(system), region) : rational(system), length);
}

/** H(e^jω) at the given frequencies. */
export function frequencyResponse(
  system: System,
  hz: ArrayLike<number>,
  sampleRate: number,
): { re: Float64Array; im: Float64Array } {
  return responses.frequencyResponse(rational(atRate(system, sampleRate)), hz, sampleRate);
}

/** A filter that runs the system on blocks of samples. */
export function createFilter(
  system: System,
  { channels, sampleRate = 48000 }: { channels: number; sampleRate?: number },
): Filter {
  filters.checkChannels(channels);
  checkSampleRate(sampleRate);
  const filter = filters.createFilter(runnable(atRate(system, sampleRate)), { channels, sampleRate });
  const setRational = filter.setSystem.bind(filter);
  return Object.assign(filter, { setSystem: (next: System) => setRational(runnable(atRate(next, sampleRate))) });
}

/** A node that runs the system. Its input is mixed up or down to `channels`. */
export async function createFilterNode(
  context: AnyContext,
  system: System,
  { channels = 2 }: { channels?: number } = {},
): Promise<FilterNode> {
  filters.checkChannels(channels);
  const { sampleRate = DEFAULT_RATE } = 'rawContext' in context ? context.rawContext : context;
  const node = await nodes.createFilterNode(context, runnable(atRate(system, sampleRate)), { channels });
  const setRational = node.setSystem.bind(node);
  return Object.assign(node, { setSystem: async (next: System) => setRational(runnable(atRate(next, sampleRate))) });
}

/** The coefficients as SciPy's `sosfilt` and `lfilter` take them. */
export function coefficients(system: System): lists.Coefficients {
  return lists.coefficients(runnable(system));
}

/** An FIR filter that learns, by LMS, NLMS or RLS, to predict one signal from another. */
export function createAdaptiveFilter(options: adaptive.BlockAdaptiveFilterOptions): AdaptiveFilter {
  return adaptive.createAdaptiveFilter(options);
}

/** The causal and stable system that best undoes a channel, and which case holds. */
export function designEqualizer(channel: System): EqualizerDesign {
  return inverse.designEqualizer(runnable(channel));
}

/** Peaks and shelves that bring a measured curve to a target, without a preamp. */
export function fitEqualizer(measured: Curve, target: Curve, options: Partial<targets.TargetFitOptions> = {}): System {
  return targets.fitEqualizer(measured, target, options);
}

/** Peaking bands that correct a room's response, without a preamp. Several responses are seats of one room. */
export function designCorrection(
  impulseResponse: ArrayLike<number> | readonly ArrayLike<number>[],
  sampleRate: number,
  options: Partial<correction.DesignOptions> = {},
): System {
  return correction.designCorrection(impulseResponse, sampleRate, options);
}

/** Reads an equalizer preset in any of the formats in docs/files.md. */
export function readPreset(bytes: Uint8Array, options: { sampleRate?: number } = {}): Preset {
  return presets.readPreset(bytes, options);
}

/** Any playable systems can be written, as far as the format can hold them. */
export function writePreset(
  { channels }: Pick<Preset, 'channels'>,
  format: presetWriter.PresetFormat,
  { sampleRate = 48000, onWarning = console.warn }: presetWriter.WriteOptions = {},
): string {
  presetWriter.checkPresetLayout(channels.length, format, sampleRate);
  // A preset that was read is recognised by the identity of its array, and written as the same lines: so do not copy it.
  const systems = channels.every(
    (system): system is RationalSystem => system.kind === 'rational' && !redesigners.has(system),
  )
    ? channels
    : channels.map((system) => rationalInZ(runnable(atRate(system, sampleRate))));
  return presetWriter.writePreset({ channels: systems }, format, { sampleRate, onWarning });
}

import * as curves from '../dsp/formats/curve.ts';
import * as presets from '../dsp/formats/preset.ts';
import * as sounds from '../dsp/formats/read-wav.ts';
import * as writer from '../dsp/formats/write-preset.ts';
import { checkInZ, type System as RationalSystem } from '../dsp/system/system.ts';
import { type Bytes, bytesOf, checkedOptions, checkKind, wrongArgument } from './arguments.ts';
import { atRate, DEFAULT_RATE, type RateOptions, rateIn, runnable, type System } from './system.ts';

export interface Preset extends Omit<presets.Preset, 'channels'> {
  /** One system for all channels, or the left and the right one. */
  channels: System[];
}

/**
 * Reads a WAV file of PCM, floats, A-law or µ-law.
 *
 * @example
 * const { sampleRate, channels } = readWav(await (await fetch('room.wav')).arrayBuffer());
 * console.log(`${channels[0].length / sampleRate} s`);
 */
export function readWav(bytes: Bytes): sounds.WavAudio {
  return sounds.readWav(bytesOf(bytes));
}

/**
 * Reads a table of frequencies and levels, under any heading: a measurement, a target or a calibration.
 *
 * @example
 * const { hz, db } = readCurve(new TextEncoder().encode('Hz;dB\n100;-1,5\n1000;0\n10000;2,5'));
 * console.log(hz[0], db[0]); // 100 -1.5
 */
export function readCurve(bytes: Bytes): curves.CurveFile {
  return curves.readCurve(bytesOf(bytes));
}

/**
 * Reads an equalizer preset in any of the formats in docs/files.md.
 *
 * @example
 * const { channels } = readPreset(new TextEncoder().encode('Filter: ON PK Fc 100 Hz Gain -6 dB Q 2'));
 * console.log(poles(channels[0]).length); // 2
 */
export function readPreset(bytes: Bytes, options?: RateOptions): Preset {
  return presets.readPreset(bytesOf(bytes), { sampleRate: rateIn(options) });
}

/**
 * Any playable systems can be written, as far as the format can hold them.
 *
 * @example
 * console.log(writePreset({ channels: [parseSystem('peak(100, -6, 2)')] }, 'camilladsp'));
 */
export function writePreset(
  preset: Pick<Preset, 'channels'>,
  format: writer.PresetFormat,
  options?: writer.WriteOptions,
): string {
  if (!Array.isArray(preset?.channels))
    throw wrongArgument('preset', 'an object such as { channels: [system] }', preset);
  checkKind('format', format, 'string');
  const kinds = { sampleRate: 'number', onWarning: 'function' } as const;
  const { sampleRate = DEFAULT_RATE, onWarning = console.warn } = checkedOptions(options, kinds);
  const { channels } = preset;
  writer.checkPresetLayout(channels.length, format, sampleRate);
  const systems = channels.map((system) => {
    const ratio = runnable(atRate(system, sampleRate), 'Each channel of preset');
    checkInZ(ratio);
    return ratio;
  });
  // A preset that was read is recognised by the identity of its array, and written as the same lines.
  const isUnchanged = channels.every((system, k): system is RationalSystem => system === systems[k]);
  return writer.writePreset({ channels: isUnchanged ? channels : systems }, format, { sampleRate, onWarning });
}

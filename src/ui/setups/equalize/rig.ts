import { seededRandom } from '../../../dsp/algebra/random.ts';
import { MEASURED_PERIODS, SETTLING_PERIODS, TRAINING_PERIOD, trainingPeriod } from '../../../dsp/equalize/training.ts';
import { createProgramNode, type ProgramNode } from '../../../worklets/filter-node.ts';
import { record } from '../../../worklets/recorder-node.ts';
import { type Engine, toBuffer } from '../../audio/engine.ts';
import { SILENCE } from '../../audio/programs.ts';
import { loop, SOURCE_RMS } from '../../audio/sources.ts';
import type { Rig } from '../../audio/use-rig.ts';

export interface EqualizeRig extends Rig {
  channel: ProgramNode;
  /** The left and the right one. */
  equalizers: ProgramNode[];
  /** As a ratio to the level of the built-in sources. */
  setNoise(gain: number): void;
  /** Plays the training sequence in place of the source, and gives what went into the channel and what came out. */
  train(cancelled: AbortSignal): Promise<Float32Array[]>;
}

const RAMP_SECONDS = 0.008;
/** Not a multiple of the training period, so that the noise averages out. */
const NOISE_FRAMES = 262139;
const TRAINING_FRAMES = (SETTLING_PERIODS + MEASURED_PERIODS) * TRAINING_PERIOD;

function whiteNoise(seed: number): Float32Array<ArrayBuffer> {
  const random = seededRandom(seed);
  return new Float32Array(NOISE_FRAMES).map(() => SOURCE_RMS * Math.sqrt(6) * (random() - random()));
}

export async function buildRig({ context, source }: Engine): Promise<EqualizeRig> {
  const [channel, ...equalizers] = await Promise.all(
    [2, 1, 1].map((channels) => createProgramNode(context, SILENCE, channels)),
  );
  const [dry, distorted, noise] = [context.createGain(), context.createGain(), context.createGain()];
  const [splitter, equalized] = [context.createChannelSplitter(2), context.createChannelMerger(2)];
  const ramp = ({ gain }: GainNode, to: number) => gain.setTargetAtTime(to, context.currentTime, RAMP_SECONDS);
  source.connect(dry).connect(channel).connect(distorted).connect(splitter);
  for (const [ear, equalizer] of equalizers.entries()) splitter.connect(equalizer, ear).connect(equalized, 0, ear);
  noise.gain.value = 0;
  noise.connect(distorted);
  const stopNoise = loop(context, toBuffer(context, [whiteNoise(2), whiteNoise(3)]), noise);

  return {
    points: [dry, distorted, equalized],
    channel,
    equalizers,
    setNoise: (gain) => void ramp(noise, gain),
    async train(cancelled) {
      const level = context.createGain();
      level.gain.value = 0;
      level.connect(dry);
      const stop = loop(context, toBuffer(context, [Float32Array.from(trainingPeriod())]), level);
      ramp(source, 0);
      ramp(level, SOURCE_RMS);
      cancelled.addEventListener('abort', () => {
        ramp(source, 1);
        ramp(level, 0);
        setTimeout(stop, 100);
      });
      const tracks = await record(context, [dry, distorted], TRAINING_FRAMES, equalized);
      return tracks.map((track) => track.slice(SETTLING_PERIODS * TRAINING_PERIOD));
    },
    dispose() {
      stopNoise();
      for (const node of [channel, ...equalizers]) void node.dispose();
    },
  };
}

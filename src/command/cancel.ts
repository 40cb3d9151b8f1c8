import { EchoCanceller, MAX_TAIL_SECONDS } from '../dsp/echo/echo-canceller.ts';
import { kernelModule } from '../dsp/kernels/module.ts';
import { energyOf, powerDb } from '../dsp/signal/levels.ts';
import { BITS_HELP, bitsFlag, numberFlag, type Subcommand } from './arguments.ts';
import { checkOutputPath, withFile } from './files.ts';
import { tell } from './terminal.ts';
import { monoAt, openWav, streamWav } from './wav-files.ts';

const MIN_TAIL_SECONDS = 0.01;
const NO_ECHO =
  'No echo was found. The far end must be the first file, and its echo must follow it by less than a second.';

export const CANCEL: Subcommand = {
  help: `Usage: hearz cancel far.wav mic.wav out.wav [options]

Takes the echo of far.wav, which a loudspeaker played, out of mic.wav, which a microphone
recorded. The echo may come up to a second late. Each file is mixed down to one channel.
The result has the rate and the length of mic.wav, and is aligned with it to the sample.

  --tail SECONDS  how long the room rings, up to ${MAX_TAIL_SECONDS} (default 0.3)
  --no-suppress   use the linear filter alone, which never changes the near voice
  ${BITS_HELP}
  --help          print this text`,
  options: { tail: 'string', 'no-suppress': 'boolean', bits: 'string' },
  operands: [['far.wav', 'mic.wav', 'out.wav']],

  async run([farPath, micPath, outputPath], flags) {
    const bits = bitsFlag(flags);
    const tailSeconds = numberFlag(flags, 'tail', [MIN_TAIL_SECONDS, MAX_TAIL_SECONDS]);
    const files = [farPath, micPath].map(openWav);
    checkOutputPath(outputPath, [farPath, micPath]);
    const { sampleRate, frames } = files[1];
    const options = { sampleRate, tailSeconds, suppress: !flags['no-suppress'] };
    const canceller = withFile(micPath, () => new EchoCanceller(kernelModule(), options));
    const [far, mic] = files.map((file) => monoAt(file, sampleRate));
    const energy = { before: 0, after: 0 };
    let hasFoundEcho = false;

    function cancel(from: number, to: number): Float32Array {
      const samples = mic(from, to);
      energy.before += energyOf(samples);
      canceller.processChannels(far(from, to), samples, samples);
      energy.after += energyOf(samples);
      hasFoundEcho ||= canceller.status().delaySeconds !== undefined;
      return samples;
    }
    // The input is read ahead by the canceller's latency.
    const { latency } = canceller;
    cancel(0, latency);
    const layout = { sampleRate, channelCount: 1, channelMask: 0, bits, frames };
    await streamWav(outputPath, layout, 'Cancelling', (from, to) => [cancel(from + latency, to + latency)]);

    if (!hasFoundEcho) return tell(NO_ECHO);
    const reductionDb = powerDb(energy.before / energy.after);
    console.log(`The result is ${reductionDb.toFixed(1)} dB below the microphone, any near voice included.`);
  },
};

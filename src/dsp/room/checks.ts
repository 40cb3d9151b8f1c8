import { checkSampleRate, InputError } from '../input-error.ts';

/** Of a played or recorded signal, and of an impulse response. */
const MAX_ROOM_SECONDS = 60;

export function checkRoomRate(sampleRate: number): void {
  checkSampleRate(sampleRate);
  if (sampleRate < 8000 || sampleRate > 192000)
    throw new InputError(`The sample rate must be from 8000 to 192000 Hz, not ${sampleRate}.`);
}

/** `name` starts a sentence, as in "The recording". */
export function checkSignal(name: string, samples: ArrayLike<number>, sampleRate: number): void {
  checkRoomRate(sampleRate);
  if (!(samples?.length > 0)) throw new InputError(`${name} has no samples.`);
  if (samples.length > MAX_ROOM_SECONDS * sampleRate) {
    throw new InputError(
      `${name} lasts ${Math.ceil(samples.length / sampleRate)} s. The limit is ${MAX_ROOM_SECONDS} s.`,
    );
  }
  for (let n = 0; n < samples.length; n++) {
    if (!Number.isFinite(samples[n])) throw new InputError(`${name} holds ${samples[n]} at sample ${n}.`);
  }
}

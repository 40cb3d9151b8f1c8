import { InputError } from '../../dsp/input-error.ts';
import { sampleRate } from '../workspace/store.ts';
import { ownSource } from './source-choice.ts';

const MAX_FILE_BYTES = 200 * 2 ** 20;

let last: { file: File; buffer: AudioBuffer } | undefined;

/** Whatever the browser can decode, resampled to `rate`. */
export async function decodeFile(file: File, rate: number): Promise<AudioBuffer> {
  if (last?.file === file && last.buffer.sampleRate === rate) return last.buffer;
  if (file.size > MAX_FILE_BYTES) throw new InputError(`${file.name} is past the limit of 200 MB for audio.`);
  const buffer = await new OfflineAudioContext(1, 1, rate).decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new InputError(`${file.name} is not audio that this browser can read. Try WAV, FLAC, MP3 or Ogg.`);
  });
  last = { file, buffer };
  return buffer;
}

/** Makes the file the source, once it has proved readable. */
export async function chooseAudioFile(file: File): Promise<void> {
  await decodeFile(file, sampleRate.value);
  ownSource.value = { kind: 'file', file };
}

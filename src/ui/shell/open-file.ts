import { decodeText } from '../../dsp/formats/text.ts';
import { chooseAudioFile } from '../audio/audio-file.ts';
import { play } from '../audio/player.ts';
import { openWorkspaceFile } from '../workspace/persistence.ts';
import { complain } from './messages.ts';

async function route(file: File): Promise<void> {
  const start = decodeText(new Uint8Array(await file.slice(0, 256).arrayBuffer()));
  if (start.trimStart().startsWith('{') || /\.json$/i.test(file.name)) return openWorkspaceFile(file);
  await chooseAudioFile(file);
  await play();
}

/** Opens any file as what it holds. */
export const openFile = (file: File): Promise<void> => route(file).catch(complain);

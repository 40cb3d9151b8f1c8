import manUrl from './voices/man.wav?url';
import womanUrl from './voices/woman.wav?url';

export type Voice = 'woman' | 'man';

export const fetchVoice = async (voice: Voice): Promise<ArrayBuffer> =>
  (await fetch(voice === 'man' ? manUrl : womanUrl)).arrayBuffer();

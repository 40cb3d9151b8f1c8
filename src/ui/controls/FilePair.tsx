import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AUDIO_TYPES } from '../audio/audio-file.ts';
import { pickFile } from '../shell/files.ts';
import { complain } from '../shell/messages.ts';

const ROLES = ['Played', 'Recorded'];

/** Asks for what a speaker played and what a microphone recorded. */
export function FilePair({
  action,
  onChoose,
}: {
  action: string;
  onChoose(files: File[]): Promise<void>;
}): JSX.Element {
  const [files, setFiles] = useState<(File | undefined)[]>([undefined, undefined]);
  const chosen = files.filter((file) => file !== undefined);
  return (
    <div class="row">
      {ROLES.map((role, k) => (
        <button
          key={role}
          type="button"
          class="outlined file-name"
          onClick={() => pickFile(AUDIO_TYPES, (file) => setFiles((old) => old.with(k, file)))}
        >
          {files[k] ? `${role}: ${files[k].name}` : `${role}…`}
        </button>
      ))}
      <button
        type="button"
        class="outlined"
        disabled={chosen.length < 2}
        onClick={() => onChoose(chosen).catch(complain)}
      >
        {action}
      </button>
    </div>
  );
}

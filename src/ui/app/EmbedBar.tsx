import type { JSX } from 'preact';
import { IconButton } from '../kit/Icon.tsx';
import { complain } from '../kit/messages.ts';
import { history } from '../runtime/workspace/store.ts';
import { openWholePage } from './share.ts';

/** What a frame needs of the header, as one line at its foot. */
export function EmbedBar(): JSX.Element {
  return (
    <div class="embed-bar">
      <IconButton icon="undo" label="Undo" disabled={!history.canUndo.value} onClick={() => history.undo()} />
      <button type="button" onClick={() => location.reload()}>
        Start again
      </button>
      <button
        type="button"
        title="Opens this in a new tab, where it can be kept"
        onClick={() => openWholePage().catch(complain)}
      >
        Open in hearz
      </button>
    </div>
  );
}

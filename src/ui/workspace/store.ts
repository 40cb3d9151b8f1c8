import { computed } from '@preact/signals';
import { FILTER_EXAMPLES } from '../setups/filter/examples.ts';
import { FIRST_CANCEL } from './cancel-state.ts';
import { FIRST_CONTROL } from './control-state.ts';
import { FIRST_EQUALIZE } from './equalize-state.ts';
import { History } from './history.ts';
import { FIRST_MODEM } from './modem-state.ts';
import { FIRST_ROOM } from './room-state.ts';
import { FORMAT_VERSION, type Workspace } from './schema.ts';
import { FIRST_TRANSFORM } from './transform-state.ts';

const FIRST_WORKSPACE: Workspace = {
  format: 'hearz-workspace',
  version: FORMAT_VERSION,
  setup: 'filter',
  sampleRate: 48000,
  source: { kind: 'music', toneHz: 440 },
  filter: { text: FILTER_EXAMPLES[0].text },
  equalize: FIRST_EQUALIZE,
  cancel: FIRST_CANCEL,
  room: FIRST_ROOM,
  modem: FIRST_MODEM,
  transform: FIRST_TRANSFORM,
  control: FIRST_CONTROL,
};

export const history = new History(FIRST_WORKSPACE);
export const workspace = history.current;
export const sampleRate = computed(() => workspace.value.sampleRate);

/** Quick edits of one `kind` are undone together. */
export function update(change: Partial<Workspace>, kind?: string): void {
  history.edit((old) => ({ ...old, ...change }), kind);
}

/** Makes all edits until the pointer is let go one step. */
export function beginDrag(): void {
  history.setDragging(true);
  const done = new AbortController();
  const end = () => {
    done.abort();
    history.setDragging(false);
  };
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, end, { signal: done.signal });
}

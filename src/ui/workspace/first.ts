import { FILTER_EXAMPLES } from '../setups/filter/examples.ts';
import { FIRST_CANCEL } from './cancel-state.ts';
import { FIRST_CONTROL } from './control-state.ts';
import { FIRST_EQUALIZE } from './equalize-state.ts';
import { FIRST_MODEM } from './modem-state.ts';
import { FIRST_ROOM } from './room-state.ts';
import { FORMAT_VERSION, type Workspace } from './schema.ts';
import { FIRST_TRANSFORM } from './transform-state.ts';

export const FIRST_WORKSPACE: Workspace = {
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

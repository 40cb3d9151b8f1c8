import type { ComponentType } from 'preact';
import { lazyPart } from '../shell/lazy-part.tsx';
import type { Workspace } from '../workspace/schema.ts';
import { EqualizeSetup } from './equalize/EqualizeSetup.tsx';
import { FilterSetup } from './filter/FilterSetup.tsx';

export const SETUPS: Record<Workspace['setup'], { label: string; Setup: ComponentType }> = {
  filter: { label: 'Filter', Setup: FilterSetup },
  equalize: { label: 'Equalize', Setup: EqualizeSetup },
  cancel: {
    label: 'Cancel',
    Setup: lazyPart('setup', async () => (await import('./cancel/CancelSetup.tsx')).CancelSetup),
  },
  modem: { label: 'Modem', Setup: lazyPart('setup', async () => (await import('./modem/ModemSetup.tsx')).ModemSetup) },
  room: { label: 'Room', Setup: lazyPart('setup', async () => (await import('./room/RoomSetup.tsx')).RoomSetup) },
  transform: {
    label: 'Transform',
    Setup: lazyPart('setup', async () => (await import('./transform/TransformSetup.tsx')).TransformSetup),
  },
  control: {
    label: 'Control',
    Setup: lazyPart('setup', async () => (await import('./control/ControlSetup.tsx')).ControlSetup),
  },
};

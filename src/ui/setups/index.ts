import type { ComponentType } from 'preact';
import type { Workspace } from '../workspace/schema.ts';
import { EqualizeSetup } from './equalize/EqualizeSetup.tsx';
import { FilterSetup } from './filter/FilterSetup.tsx';
import { lazySetup } from './lazy-setup.tsx';

export const SETUPS: Record<Workspace['setup'], { label: string; Setup: ComponentType }> = {
  filter: { label: 'Filter', Setup: FilterSetup },
  equalize: { label: 'Equalize', Setup: EqualizeSetup },
  cancel: { label: 'Cancel', Setup: lazySetup(async () => (await import('./cancel/CancelSetup.tsx')).CancelSetup) },
  modem: { label: 'Modem', Setup: lazySetup(async () => (await import('./modem/ModemSetup.tsx')).ModemSetup) },
  room: { label: 'Room', Setup: lazySetup(async () => (await import('./room/RoomSetup.tsx')).RoomSetup) },
  transform: {
    label: 'Transform',
    Setup: lazySetup(async () => (await import('./transform/TransformSetup.tsx')).TransformSetup),
  },
  control: {
    label: 'Control',
    Setup: lazySetup(async () => (await import('./control/ControlSetup.tsx')).ControlSetup),
  },
};

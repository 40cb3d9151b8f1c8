import { signal } from '@preact/signals';

/** What to listen for after the latest thing that was tried. It stands in for the example's sentence `over`. */
export const tried = signal<{ listen: string; over?: string } | undefined>(undefined);

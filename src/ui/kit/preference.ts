import { type Signal, signal } from '@preact/signals';
import * as v from 'valibot';
import { isEmbedded } from './embedding.ts';

/**
 * A setting that this browser keeps for itself. It never travels in a link, which could otherwise turn up the volume.
 */
export function preference<T>(name: string, schema: v.GenericSchema<T>, initial: NoInfer<T>): Signal<T> {
  const key = `hearz.${name}`;
  const setting = signal(initial);
  try {
    const stored = v.safeParse(schema, JSON.parse(localStorage.getItem(key) ?? 'null'));
    if (stored.success) setting.value = stored.output;
  } catch {
    // Without storage, a setting lasts until the page is closed.
  }
  setting.subscribe((value) => {
    try {
      if (!isEmbedded) localStorage.setItem(key, JSON.stringify(value));
    } catch {
      // As above.
    }
  });
  return setting;
}

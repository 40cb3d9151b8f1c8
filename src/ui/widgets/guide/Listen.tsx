import type { JSX } from 'preact';
import { Icon } from '../../kit/Icon.tsx';
import { tried } from './tried.ts';

/** One sentence on what to listen for. It belongs right under the examples. */
export function Listen({ hint }: { hint: string }): JSX.Element {
  const latest = tried.value;
  if (latest) latest.over ??= hint;
  return (
    <p class="hint" aria-live="polite">
      <Icon name="volume" />
      {latest?.over === hint ? latest.listen : hint}
    </p>
  );
}

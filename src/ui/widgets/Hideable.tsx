import type { ComponentChildren, JSX } from 'preact';
import { hiddenParts } from '../runtime/lesson.ts';
import type { HideablePart } from '../runtime/measure.ts';

/** A part of a setup that would give the step of a lab away. */
export function Hideable({ part, children }: { part: HideablePart; children?: ComponentChildren }): JSX.Element {
  if (!hiddenParts.value.includes(part)) return <>{children}</>;
  return (
    <p class="hidden-part">The lab hides the {part === 'plots' ? 'plot' : part} until you have passed this step.</p>
  );
}

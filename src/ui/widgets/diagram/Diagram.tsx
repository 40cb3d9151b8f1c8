import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { type Guide, GuideBar } from '../guide/GuideBar.tsx';
import { PointButton, useListening } from './listening.tsx';

export interface Block {
  label: string;
  /** The name of its colour in theme.css. */
  colour: string;
  selected?: boolean;
  onClick(): void;
}

interface Props {
  /** The wires' names: one before the first block, and one after each. */
  points: string[];
  blocks: Block[];
  guide: Guide;
  /** The listening point that it opens on. The default is the last. */
  opening?: number;
}

/** One of several blocks, of which the side panel edits the one that `editing` names. */
export const editedBlock = <Name extends string>(
  editing: Signal<Name>,
  name: NoInfer<Name>,
  label: string,
  colour: string,
): Block => ({
  label,
  colour,
  selected: editing.value === name,
  onClick() {
    editing.value = name;
  },
});

export function BlockButton({ label, colour, selected, onClick }: Block): JSX.Element {
  return (
    <button
      type="button"
      class="block"
      style={{ '--colour': `var(--${colour})` }}
      aria-pressed={selected}
      onClick={onClick}
    >
      {label}
    </button>
  );
}

/** A chain of blocks. Its wires are the listening points. */
export function Diagram({ points, blocks, guide, opening }: Props): JSX.Element {
  useListening(points.length, opening);
  return (
    <section class="diagram" aria-label="Block diagram">
      <div class="chain">
        <span class="terminal">Source</span>
        {points.map((name, point) => [
          <PointButton key={name} point={point} name={name} />,
          point < blocks.length && <BlockButton key={blocks[point].colour} {...blocks[point]} />,
        ])}
      </div>
      <GuideBar guide={guide} />
    </section>
  );
}

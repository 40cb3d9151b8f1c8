import type { JSX } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { listening } from '../audio/player.ts';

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
  /** What to listen for. */
  hint: string;
}

function listenAt(point: number): void {
  listening.value = point;
}

/** A chain of blocks. Its wires are the listening points, and a setup opens on the last. */
export function Diagram({ points, blocks, hint }: Props): JSX.Element {
  const count = points.length;
  useLayoutEffect(() => listenAt(count - 1), [count]);
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const typing = (event.target as Element).matches('textarea, select, input[type=text]');
      const point = Number(event.key) - 1;
      if (!typing && !event.ctrlKey && !event.metaKey && !event.altKey && point >= 0 && point < count) listenAt(point);
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [count]);

  return (
    <section class="diagram" aria-label="Block diagram">
      <div class="chain">
        <span class="terminal">Source</span>
        {points.map((name, point) => {
          const block: Block | undefined = blocks[point];
          return [
            <button
              key={name}
              type="button"
              class="wire"
              title={`Listen here (key ${point + 1})`}
              aria-pressed={listening.value === point}
              onClick={() => listenAt(point)}
            >
              <span>
                <b>{point + 1}</b> {name}
              </span>
            </button>,
            block && (
              <button
                key={block.colour}
                type="button"
                class="block"
                style={{ '--colour': `var(--${block.colour})` }}
                aria-pressed={block.selected}
                onClick={block.onClick}
              >
                {block.label}
              </button>
            ),
          ];
        })}
      </div>
      <p class="hint">{hint}</p>
    </section>
  );
}

import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { type Complex, conjugate, distance } from '../../../dsp/algebra/complex.ts';
import { followPointer } from '../../controls/follow-pointer.ts';
import { useTrailing } from '../../controls/use-trailing.ts';
import { formatRoot } from '../../format.ts';
import {
  canLeaveAxis,
  type Handle,
  handlesOf,
  modelOf,
  modelText,
  moved,
  type RootKind,
  type RootModel,
  removed,
} from '../../system/root-edits.ts';
import { isWithin, type Layer } from './Markers.tsx';
import { land, type Point, type Projection } from './projection.ts';

export const SNAP_PX = 6;
const RUN_MS = 200;
const ARROWS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

interface Props {
  layer: Layer;
  projection: Projection;
  sampleRate: number;
}

function Buttons({ layer: { roots, label, onChange }, projection, sampleRate }: Props): JSX.Element | null {
  const box = useRef<HTMLDivElement>(null);
  const run = useRef<{ model: RootModel; handle: Handle; point: Point; time: number } | undefined>(undefined);
  // An edit may reorder or merge the roots, so the focus goes to whichever comes out nearest.
  const followed = useRef<{ kind: RootKind; root: Complex } | undefined>(undefined);
  useLayoutEffect(() => {
    const wanted = followed.current;
    followed.current = undefined;
    if (!wanted) return;
    const gaps = handlesOf(roots).map(
      ({ kind, root }) => distance(root, wanted.root) + (kind === wanted.kind ? 0 : 1e9),
    );
    box.current
      ?.querySelector<HTMLElement>(`[data-root="${gaps.indexOf(Math.min(...gaps))}"]`)
      ?.focus({ preventScroll: true });
  }, [roots]);

  const model = modelOf(roots);
  if (!model || !onChange) return null;

  const moveTo = (from: RootModel, handle: Handle, point: Point, snapPx: number): Complex => {
    const root = land(point, { projection, sampleRate, free: canLeaveAxis(handle), snapPx });
    onChange(modelText(moved(from, handle, root), sampleRate), 'root');
    return root;
  };

  // It works on the roots as they were at its start.
  const drag = (handle: Handle, { x, y }: Point, down: PointerEvent) =>
    followPointer(down, (dx, dy, { altKey }) => moveTo(model, handle, { x: x + dx, y: y + dy }, altKey ? 0 : SNAP_PX));

  // A run of presses works like a drag, since the roots on show lag behind a key that repeats.
  const press = (handle: Handle, point: Point, event: KeyboardEvent) => {
    const [dx, dy] = ARROWS.get(event.key) ?? [];
    const stepPx = event.shiftKey ? 12 : 2;
    if (dx !== undefined) {
      const from = run.current && event.timeStamp - run.current.time < RUN_MS ? run.current : { model, handle, point };
      const to = { x: from.point.x + dx * stepPx, y: from.point.y + dy * stepPx };
      run.current = { ...from, point: to, time: event.timeStamp };
      followed.current = { kind: from.handle.kind, root: moveTo(from.model, from.handle, to, 1) };
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      run.current = undefined;
      followed.current = handle;
      onChange(modelText(removed(model, handle), sampleRate));
    } else return;
    event.preventDefault();
  };

  return (
    <div ref={box}>
      {handlesOf(roots).flatMap((handle, index) => {
        const { kind, root } = handle;
        const name = `${kind === 'poles' ? 'Pole' : 'Zero'} of ${label} at ${formatRoot(root, sampleRate)}`;
        return (root.im > 0 && projection.mirrored ? [root, conjugate(root)] : [root]).map((z, mirror) => {
          const point = projection.toScreen(z);
          return (
            isWithin(point, projection) && (
              <button
                key={`${index} ${mirror}`}
                type="button"
                class="handle"
                style={{ left: `${point.x}px`, top: `${point.y}px` }}
                data-root={mirror ? undefined : index}
                tabIndex={-mirror}
                aria-label={mirror ? `Conjugate: ${name}` : name}
                title={`${name}. Drag it, or use the arrow keys and Delete.`}
                onPointerDown={(event) => drag(handle, point, event)}
                onKeyDown={(event) => press(handle, point, event)}
              />
            )
          );
        });
      })}
    </div>
  );
}

/** An unseen button over each root, which drags it and takes the keyboard. */
export function Handles({ layer: { label, colour, onChange, ...layer }, projection, sampleRate }: Props): JSX.Element {
  const roots = useTrailing(layer.roots);
  return useMemo(
    () => <Buttons layer={{ label, colour, onChange, roots }} projection={projection} sampleRate={sampleRate} />,
    [label, colour, onChange, roots, projection, sampleRate],
  );
}

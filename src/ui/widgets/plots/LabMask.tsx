import type { JSX } from 'preact';
import type { MaskBand } from '../../runtime/lesson.ts';
import type { PlotArea } from './Overlay.tsx';

/** Half the width of the mark for a check at one frequency. */
const MARK_PX = 3;
const ROOM_BELOW_DB = 10;
const ROOM_ABOVE_DB = 3;

/** The levels that an axis must include to show the whole mask. */
export function maskRangeDb(bands: readonly MaskBand[]): number[] {
  const levels = bands.flatMap(({ lowDb, highDb }) => [lowDb, highDb]).filter(Number.isFinite);
  return levels.length > 0 ? [Math.min(...levels) - ROOM_BELOW_DB, Math.max(...levels) + ROOM_ABOVE_DB] : [];
}

/** Shades what a lab's checks ask the magnitude to keep out of. */
export function LabMask({ bands, area }: { bands: readonly MaskBand[]; area: PlotArea }): JSX.Element {
  const { width, height } = area;
  const xOf = (hz: number) => Math.max(0, Math.min(width, hz > 0 ? area.valToPos(hz, 'x') : 0));
  const yOf = (db: number) => Math.max(0, Math.min(height, area.valToPos(db, 'y')));
  const boxes = bands.map(({ fromHz, toHz, lowDb, highDb }) => {
    const margin = fromHz === toHz ? MARK_PX : 0;
    const box = (top: number, bottom: number) =>
      `M${xOf(fromHz) - margin} ${top}H${xOf(toHz) + margin}V${bottom}H${xOf(fromHz) - margin}Z`;
    return (highDb < Infinity ? box(0, yOf(highDb)) : '') + (lowDb > -Infinity ? box(yOf(lowDb), height) : '');
  });
  return (
    <svg class="lab-mask" width={width} height={height} aria-hidden="true">
      <path d={boxes.join('')} />
    </svg>
  );
}

import type { JSX } from 'preact';
import { counted, formatNumber } from '../../../kit/format.ts';

/** One section. Row k has b[k] and a[k], and lies `delays[k]` samples back, or else k. */
export interface Flow {
  b: number[];
  a: number[];
  delays?: number[];
  /** Transposed direct form II, with its delays between the sums. If not, direct form I. */
  isTransposed?: boolean;
  /** Of a fixed-point section: what its feed-forward sum is scaled by. Such a section ends in a quantizer. */
  gain?: number;
}

const MAX_SECTIONS = 4;
const MAX_ROWS = 9;
const ROW = 52;
const TOP = 22;
const WIDTH = 340;
const LEFT = 34;
const MIDDLE = 170;
const RIGHT = 306;

const Box = ({ x, y, label }: { x: number; y: number; label: string }): JSX.Element => (
  <g>
    <rect x={x - 4 - 3.5 * label.length} y={y - 8} width={8 + 7 * label.length} height={16} rx={3} />
    <text x={x} y={y + 4}>
      {label}
    </text>
  </g>
);

const delayLabel = (samples: number): string =>
  `z⁻${[...String(samples)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('')}`;

/** A wire from one side to the middle, with a multiplier that points along it. */
function Branch({ from, y, gain }: { from: number; y: number; gain: number }): JSX.Element {
  const x = (from + MIDDLE) / 2;
  const direction = Math.sign(MIDDLE - from);
  return (
    <g>
      <path d={`M${from} ${y}H${MIDDLE}`} />
      <path class="solid" d={`M${x - 5 * direction} ${y - 5}v10l${10 * direction} -5Z`} />
      {gain !== 1 && (
        <text x={x} y={y - 9}>
          {formatNumber(gain, 6)}
        </text>
      )}
    </g>
  );
}

function Section({ flow: { b, a, delays, isTransposed, gain }, index }: { flow: Flow; index: number }): JSX.Element {
  const usedRows = (list: number[]) => Math.max(1, list.findLastIndex((c) => c !== 0) + 1);
  const rows = Math.max(usedRows(b), usedRows(a));
  const yOf = (row: number) => TOP + ROW * row;
  const column = (x: number, count: number, hasDelays: boolean) => [
    <path key={x} d={`M${x} ${TOP}V${yOf(count - 1)}`} />,
    hasDelays &&
      Array.from({ length: count - 1 }, (_, k) => (
        <Box key={k} x={x} y={yOf(k + 0.5)} label={delayLabel(delays ? delays[k + 1] - delays[k] : 1)} />
      )),
  ];
  return (
    <svg
      class="signal-flow"
      viewBox={`0 0 ${WIDTH} ${yOf(rows - 1) + 14}`}
      role="img"
      aria-label={`Section ${index + 1}: b = ${b.join(', ')}; a = ${a.join(', ')}`}
    >
      <path d={`M2 ${TOP}H${LEFT}M${MIDDLE} ${TOP}H${WIDTH - 8}`} />
      <path class="solid" d={`M${WIDTH - 8} ${TOP - 3.5}v7l7 -3.5Z`} />
      {b.map((c, k) => c !== 0 && <Branch key={k} from={LEFT} y={yOf(k)} gain={c * (gain ?? 1)} />)}
      {a.map((c, k) => k > 0 && c !== 0 && <Branch key={k} from={RIGHT} y={yOf(k)} gain={-c} />)}
      {column(LEFT, usedRows(b), !isTransposed)}
      {column(RIGHT, usedRows(a), !isTransposed)}
      {column(MIDDLE, rows, Boolean(isTransposed))}
      {Array.from({ length: rows }, (_, k) => (
        <g key={k}>
          <circle cx={MIDDLE} cy={yOf(k)} r={7} />
          <path d={`M${MIDDLE - 4} ${yOf(k)}h8m-4 -4v8`} />
        </g>
      ))}
      {delays && delays[0] > 0 && <Box x={LEFT} y={TOP} label={delayLabel(delays[0])} />}
      {gain !== undefined && <Box x={(MIDDLE + RIGHT) / 2} y={TOP} label="Q" />}
    </svg>
  );
}

/** The sections in the order that the sound passes them, each from left to right. */
export function SignalFlow({ sections }: { sections: Flow[] }): JSX.Element {
  const shown = sections.slice(0, MAX_SECTIONS);
  if (shown.some(({ b, a }) => Math.max(b.length, a.length) > MAX_ROWS))
    return <p class="aside">A section of more than {MAX_ROWS} taps is too long to draw.</p>;
  const forms = [
    ...new Set(shown.map(({ isTransposed }) => (isTransposed ? 'transposed direct form II' : 'direct form I'))),
  ];
  return (
    <>
      {shown.map((flow, k) => (
        <Section key={k} flow={flow} index={k} />
      ))}
      {shown.length > 0 && (
        <p class="aside">
          {counted(sections.length, 'section')} in {forms.join(' and ')}
          {sections.length > MAX_SECTIONS && `, of which these are the first ${MAX_SECTIONS}`}.
          {shown[0].gain !== undefined && ' Q rounds the sum to the word, and is where it can overflow.'}
        </p>
      )}
    </>
  );
}

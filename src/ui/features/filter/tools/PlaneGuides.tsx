import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Complex, conjugate, magnitude, over } from '../../../../dsp/algebra/complex.ts';
import { Alert } from '../../../kit/Alert.tsx';
import { counted, formatNumber } from '../../../kit/format.ts';
import type { Projection } from '../../../widgets/plots/z-plane/projection.ts';
import type { ComparedReport } from '../comparison.ts';
import { FIRST_WORD_LENGTH } from '../schema.ts';
import { store } from '../state.ts';

/** With more bits, the possible poles would fill the circle. */
const MAX_GRID_BITS = 6;
const FORCED_ZEROS = [
  '',
  ' It must have a zero at z = −1.',
  ' It must have zeros at z = 1 and z = −1.',
  ' It must have a zero at z = 1.',
];

/** Of each group of four zeros z, z*, 1/z and 1/z*, the one in the upper half of the unit circle. */
const groupsOf = ({ roots, linearPhase }: ComparedReport): Complex[] =>
  linearPhase ? roots.zeros.filter((zero) => zero.im > 0 && zero.side === 'inside') : [];

export function LinearPhase({ report }: { report: ComparedReport }): JSX.Element | null {
  const { linearPhase, roots } = report;
  if (!linearPhase) return null;
  const order = roots.zeros.reduce(
    (sum, zero) => sum + (magnitude(zero) > 0 ? zero.multiplicity : 0),
    roots.omitted.zeros,
  );
  const groups = groupsOf(report).length;
  return (
    <Alert tone="note" title={`Linear phase, type ${['I', 'II', 'III', 'IV'][linearPhase - 1]}.`}>
      Its taps are {linearPhase > 2 ? 'antisymmetric' : 'symmetric'}, so all frequencies are delayed by{' '}
      {formatNumber(roots.delay + order / 2, 7)} samples.
      {FORCED_ZEROS[linearPhase - 1]}
      {groups > 0 && ` Dotted lines join ${counted(groups, 'group')} of four zeros: z, z*, 1/z and 1/z*.`}
    </Alert>
  );
}

/** The complex poles that a section can have: a₁ sets the real part, and a₂ the square of the radius. */
function possiblePoles(bits: number): Complex[] {
  const one = 2 ** bits;
  return Array.from({ length: 4 * one * one }, (_, k) => ({
    re: ((k % (4 * one)) - 2 * one) / (2 * one),
    square: Math.floor(k / (4 * one)) / one,
  }))
    .filter(({ re, square }) => square > re * re)
    .flatMap(({ re, square }) => [1, -1].map((sign) => ({ re, im: sign * Math.sqrt(square - re * re) })));
}

/** What lies under the roots: the groups of a linear-phase filter's zeros, and the grid that few bits leave the poles. */
export function PlaneGuides({ report, projection }: { report: ComparedReport; projection: Projection }): JSX.Element {
  const { bits, form } = store.current.value.wordLength ?? FIRST_WORD_LENGTH;
  const poles = report.roots.poles.filter(magnitude);
  const hasGrid =
    report.rounded && bits <= MAX_GRID_BITS && poles.length > 0 && (form === 'cascade' || poles.length <= 2);
  const place = (point: Complex) => {
    const { x, y } = projection.toScreen(point);
    return `${x.toFixed(1)} ${y.toFixed(1)}`;
  };
  const grid = useMemo(
    () =>
      (hasGrid ? possiblePoles(bits) : [])
        .filter(({ im }) => projection.mirrored || im > 0)
        .map((pole) => `M${place(pole)}h0`)
        .join(''),
    [hasGrid, bits, projection],
  );
  const groups = groupsOf(report).map((zero) => {
    const mirrored = over({ re: 1, im: 0 }, conjugate(zero));
    const corners = projection.mirrored ? [zero, mirrored, conjugate(mirrored), conjugate(zero)] : [zero, mirrored];
    return `M${corners.map(place).join('L')}Z`;
  });
  return (
    <g>
      <path class="possible-poles" d={grid} />
      <path class="zero-groups" d={groups.join('')} />
    </g>
  );
}

import type { JSX } from 'preact';
import { type Complex, magnitude } from '../../../dsp/algebra/complex.ts';
import { phaseMarginOf } from '../../../dsp/control/frequency-response.ts';
import { Alert } from '../../kit/Alert.tsx';
import { counted, formatDb, formatNumber } from '../../kit/format.ts';
import { Formula } from '../../widgets/system/Formula.tsx';
import { formatRoot } from '../../widgets/system/format-root.ts';
import type { ControlReport } from './report.ts';
import { setGain } from './state.ts';

const MAX_LISTED_POLES = 6;
/** The remedy for an unstable loop sets K to this share of the stability limit. */
const SAFE_SHARE = 0.7;

function rangesText(ranges: [number, number][]): string {
  const one = ([low, high]: [number, number]) => {
    const [from, to] = [low, high].map((edge) => formatNumber(edge, 6));
    return high === Infinity
      ? low === -Infinity
        ? 'any K'
        : `K > ${from}`
      : low === -Infinity
        ? `K < ${to}`
        : `${from} < K < ${to}`;
  };
  return ranges.length > 0 ? `It is stable for ${ranges.map(one).join(', and for ')}.` : 'No gain makes it stable.';
}

function safeGain({ ranges, gain }: ControlReport): number | undefined {
  const gap = ([low, high]: [number, number]) => Math.min(Math.abs(low - gain), Math.abs(high - gain));
  const [nearest] = ranges.toSorted((a, b) => gap(a) - gap(b));
  if (!nearest) return undefined;
  const [low, high] = nearest;
  const tried =
    gain >= high
      ? high > 0
        ? SAFE_SHARE * high
        : high / SAFE_SHARE || -1
      : low < 0
        ? SAFE_SHARE * low
        : low / SAFE_SHARE || 1;
  return Number((tried > low && tried < high ? tried : (low + high) / 2).toPrecision(3));
}

const plain = ({ re, im }: Complex): string =>
  `${formatNumber(re)}${im === 0 ? '' : ` ± j${formatNumber(Math.abs(im))}`}`;

export function LoopAlert({ report, sampleRate }: { report: ControlReport; sampleRate: number }): JSX.Element {
  const { closed, ranges, domain, hiddenVerdict } = report;
  const hidesUnstable = hiddenVerdict !== 'stable';
  if (typeof closed === 'string')
    return (
      <Alert tone="error" title="No solution.">
        {closed}
      </Alert>
    );
  if (closed.verdict === 'stable')
    return (
      <Alert tone="good" title="Stable.">
        {rangesText(ranges)}
      </Alert>
    );
  const [worst] = closed.poles.toSorted((a, b) => (domain === 's' ? b.re - a.re : magnitude(b) - magnitude(a)));
  const safe = hidesUnstable ? undefined : safeGain(report);
  const isMarginal = closed.verdict === 'marginal';
  return (
    <Alert
      tone={isMarginal ? 'warning' : 'error'}
      title={isMarginal ? 'Marginal.' : 'Unstable.'}
      actions={[safe === undefined ? undefined : { label: `Set K to ${formatNumber(safe)}`, run: () => setGain(safe) }]}
    >
      The closed-loop pole at {domain === 'z' ? formatRoot(worst, sampleRate) : plain(worst)}{' '}
      {isMarginal ? 'never dies away' : domain === 'z' ? 'would howl' : 'runs away'}.{' '}
      {hidesUnstable ? 'A zero cancels it, which hides it from the loop but does not stop it.' : rangesText(ranges)}{' '}
      {domain === 'z' && 'You hear the last stable loop.'}
    </Alert>
  );
}

function gainMargin({ ranges, gain }: ControlReport): string {
  const edges = ranges.find(([low, high]) => gain > low && gain < high) ?? [];
  const margins = edges
    .filter((edge) => edge * gain > 0 && Number.isFinite(edge))
    .map((edge) => 20 * Math.log10(edge / gain));
  return margins.map((db) => (db > 0 ? '+' : '') + formatDb(db)).join(', ') || '∞';
}

export function Figures({ report }: { report: ControlReport }): JSX.Element {
  const closed = typeof report.closed === 'object' ? report.closed : undefined;
  const { figures, poles = [] } = closed ?? {};
  const [crossover] = report.response.gainCrossovers;
  const upper = poles
    .filter(({ im }) => im >= 0)
    .toSorted((a, b) => (report.domain === 's' ? b.re - a.re : magnitude(b) - magnitude(a)));
  const entries = {
    Overshoot: figures && `${formatNumber(Number((100 * figures.overshoot).toFixed(1)))} %`,
    'Settling, to 2 %':
      figures &&
      (figures.settlingTime === Infinity
        ? 'beyond the plot'
        : report.domain === 'z'
          ? counted(figures.settlingTime, 'sample')
          : `${formatNumber(figures.settlingTime, 3)} s`),
    'Steady-state error': figures && `${formatNumber(100 * figures.error, 3)} %`,
    'Gain margin': figures && gainMargin(report),
    'Phase margin': figures && (crossover ? `${formatNumber(Math.abs(phaseMarginOf(crossover)), 3)}°` : '∞'),
  };
  return (
    <section class="loop-figures" aria-label="Figures">
      <dl class="figures">
        {Object.entries(entries).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value ?? '–'}</dd>
          </div>
        ))}
      </dl>
      {closed && <Formula latex={`\\displaystyle \\textsf{\\footnotesize Closed loop}\\quad ${closed.latex}`} />}
      <p>
        <span class="quiet">Closed-loop poles{report.open.delaySeconds > 0 && ', by Padé'}: </span>
        {upper.slice(0, MAX_LISTED_POLES).map(plain).join(';  ') || 'none'}
        {upper.length > MAX_LISTED_POLES && '; and others that die away sooner'}
      </p>
    </section>
  );
}

import { signal } from '@preact/signals';
import type { FilterType } from '../../../../dsp/design/bands.ts';
import { designText, type Specification } from '../../../../dsp/design/specification.ts';
import { replaced } from '../../../widgets/system/Notices.tsx';
import type { ComparedReport } from '../comparison.ts';
import { setText, store } from '../state.ts';

const written = signal<Specification | undefined>(undefined);

/** What was last written, while the text holds it. It is ahead of the report, and stays if no filter meets it. */
export const writtenSpecification = (): Specification | undefined =>
  written.value && store.current.value.text.includes(designText(written.value)) ? written.value : undefined;

/** Writes a specification over the report's call to design, or else over all of its text. */
export function writeDesign(report: ComparedReport | undefined, specification: Specification, kind?: string): void {
  const call = designText(specification);
  written.value = specification;
  setText(report?.mask ? replaced(report.text, report.mask, call) : call, kind);
}

/** Edges that suit a type, for a rate of 16 kHz or more. Below that they shrink with it. */
export function usualEdges(type: FilterType, sampleRate: number): Pick<Specification, 'passHz' | 'stopHz'> {
  const [passHz, stopHz] = {
    low: [[2000], [3000]],
    high: [[1500], [700]],
    pass: [
      [800, 3000],
      [400, 4000],
    ],
    stop: [
      [400, 4000],
      [800, 3000],
    ],
  }[type].map((edges) => edges.map((hz) => Math.round(hz * Math.min(1, sampleRate / 16000))));
  return { passHz, stopHz };
}

/** Two edges stay at least this share apart. */
const LEAST_GAP = 0.005;

/** The specification with one edge moved, as far as its neighbours allow. */
export function withEdge(
  specification: Specification,
  band: 'passHz' | 'stopHz',
  index: number,
  hz: number,
  sampleRate: number,
): Specification {
  const old = specification[band][index];
  const all = [...specification.passHz, ...specification.stopHz];
  const low = Math.max(10, ...all.filter((edge) => edge < old).map((edge) => edge * (1 + 2 * LEAST_GAP)));
  const high = Math.min(
    0.495 * sampleRate,
    ...all.filter((edge) => edge > old).map((edge) => edge / (1 + 2 * LEAST_GAP)),
  );
  return {
    ...specification,
    [band]: specification[band].with(index, Number(Math.max(low, Math.min(high, hz)).toPrecision(3))),
  };
}

import * as v from 'valibot';
import { InputError } from '../../dsp/input-error.ts';
import { count } from '../runtime/workspace/fields.ts';
import { type Lab, labSchema } from './lab.ts';
import { draftSchema } from './writing/draft.ts';

/** Format 2 adds the IDs, the work behind each step, and the lab that is being written. */
export const PROGRESS_VERSION = 2;
export const MAX_NAME_LENGTH = 80;

const result = v.object({
  passed: v.boolean(),
  tries: count(0, Number.MAX_SAFE_INTEGER),
  answer: v.string(),
  findings: v.array(v.object({ passed: v.boolean(), text: v.string(), advice: v.optional(v.string()) })),
  /** The text of the system that the student had built. */
  work: v.string(),
  /** All that was checked, so that a teacher can check it again. It is validated then. */
  workspace: v.optional(v.record(v.string(), v.unknown())),
  /** The rows of each table of results that was showing. */
  tables: v.optional(v.array(v.array(v.array(v.string())))),
  pictures: v.array(v.object({ name: v.string(), png: v.pipe(v.string(), v.startsWith('data:image/png;base64,')) })),
});

const schema = v.object({
  format: v.literal('hearz-progress'),
  version: v.picklist([1, PROGRESS_VERSION]),
  student: v.string(),
  ids: v.optional(v.array(v.object({ studentKey: v.string(), id: v.string() }))),
  draft: v.optional(draftSchema),
  /** The work in each step that was edited and then left, for when the student comes back to it. */
  left: v.optional(
    v.array(
      v.object({
        place: v.object({ studentKey: v.string(), title: v.string(), step: count(0, 1000) }),
        workspace: v.record(v.string(), v.unknown()),
      }),
    ),
  ),
  /** The lab and the step that the first release had open. A lab's own workspace now holds them. */
  open: v.nullable(v.object({ title: v.string(), step: count(0, 1000) })),
  /** Those that came as a file or a link. */
  labs: v.array(labSchema),
  /** One for each student and lab. A step that has not been checked is null. */
  records: v.array(v.object({ studentKey: v.string(), title: v.string(), steps: v.array(v.nullable(result)) })),
});

export type Progress = v.InferOutput<typeof schema>;
export type StepResult = v.InferOutput<typeof result>;

export const NO_PROGRESS: Progress = {
  format: 'hearz-progress',
  version: PROGRESS_VERSION,
  student: '',
  open: null,
  labs: [],
  records: [],
};

/** A name gives the same numbers and progress however it is spaced or capitalised. */
export const keyOf = (student: string): string => student.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

export const idOf = ({ ids = [], student }: Progress): string =>
  ids.find(({ studentKey }) => studentKey === keyOf(student))?.id ?? '';

export function withId(progress: Progress, id: string): Progress {
  const studentKey = keyOf(progress.student);
  const others = progress.ids?.filter((other) => other.studentKey !== studentKey) ?? [];
  return { ...progress, ids: [...others, { studentKey, id }] };
}

export const resultsOf = ({ records, student }: Progress, { title }: Lab): (StepResult | null)[] =>
  records.find((record) => record.studentKey === keyOf(student) && record.title === title)?.steps ?? [];

export function withResult(progress: Progress, lab: Lab, index: number, next: StepResult): Progress {
  const studentKey = keyOf(progress.student);
  const known = resultsOf(progress, lab);
  const steps = Array.from({ length: Math.max(known.length, index + 1) }, (_, k) =>
    k === index ? next : (known[k] ?? null),
  );
  const others = progress.records.filter((record) => record.studentKey !== studentKey || record.title !== lab.title);
  return { ...progress, records: [...others, { studentKey, title: lab.title, steps }] };
}

export function parseProgress(data: unknown): Progress {
  const parsed = v.safeParse(schema, data);
  if (!parsed.success)
    throw new InputError(
      'The progress in this browser is damaged, or from a newer hearz. It is left as it is, and new progress is kept beside it.',
    );
  return parsed.output;
}

export const withoutLab = (progress: Progress, { title }: Lab): Progress => ({
  ...progress,
  labs: progress.labs.filter((lab) => lab.title !== title),
});

export const withLab = (progress: Progress, lab: Lab): Progress => ({
  ...progress,
  labs: [...withoutLab(progress, lab).labs, lab],
});

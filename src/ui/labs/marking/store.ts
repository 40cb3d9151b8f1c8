// A class's marks. They last until the page is closed: the reports are the record, and the CSV the result.
import { signal } from '@preact/signals';
import { InputError } from '../../../dsp/input-error.ts';
import type { Outcome } from '../../../dsp/outcome.ts';
import { messageOf, say } from '../../kit/messages.ts';
import { showsLabs } from '../../runtime/preferences.ts';
import { createWorkspace, liveEntries, openWorkspace } from '../../runtime/storage/workspaces.ts';
import { TaskWorker } from '../../runtime/worker/client.ts';
import { runJob } from '../../runtime/worker/job.ts';
import { hashOf } from '../../runtime/workspace/recording.ts';
import { LABS } from '../index.ts';
import { restored } from '../progress-store.ts';
import { labs } from '../store.ts';
import type { LabTasks } from '../tasks.ts';
import type { Mark } from './mark-report.ts';

const MAX_REPORTS = 2000;
const MAX_WORKERS = 4;
/** A system in a report can take any time to work out, and must not hold the others up. */
const MAX_SECONDS_EACH = 60;

export interface MarkedReport extends Mark {
  file: File;
}

export const showsMarking = signal(false);
export const marked = signal<MarkedReport[]>([]);
export const refused = signal<{ file: File; reason: string }[]>([]);
/** The reports that are not marked yet, and those of them that no worker has taken. */
export const unfinished = signal<File[]>([]);
let untaken: File[] = [];
/** Counted since marking last came to rest. */
export const finishedCount = signal(0);
export const running = signal<TaskWorker<LabTasks>[]>([]);

/** One that is added again takes the place of its earlier row. */
const isSameReport = (a: Mark, b: Mark): boolean =>
  a.student === b.student &&
  a.labTitle === b.labTitle &&
  a.savedAt === b.savedAt &&
  JSON.stringify(a.steps) === JSON.stringify(b.steps);

function finish(file: File, mark?: Mark, reason = ''): void {
  unfinished.value = unfinished.value.filter((other) => other !== file);
  finishedCount.value++;
  refused.value = [
    ...refused.value.filter((other) => other.file.name !== file.name || !mark),
    ...(mark ? [] : [{ file, reason }]),
  ];
  if (mark) marked.value = [...marked.value.filter((other) => !isSameReport(other, mark)), { ...mark, file }];
}

async function markAll(worker: TaskWorker<LabTasks>): Promise<void> {
  const isWanted = () => running.peek().includes(worker);
  const retire = () => {
    worker.stop();
    running.value = running.value.filter((other) => other !== worker);
  };
  while (isWanted() && untaken.length > 0) {
    const file = untaken.shift() as File;
    const timer = setTimeout(() => {
      if (!isWanted()) return;
      finish(file, undefined, `It could not be checked within ${MAX_SECONDS_EACH} s.`);
      retire();
      resumeMarking();
    }, 1000 * MAX_SECONDS_EACH);
    await worker
      .run<Outcome<Mark>>((tasks) => tasks.markReport(file, labs.peek()))
      .then(
        ({ value, mistake }) => finish(file, value, mistake?.message),
        (error) => finish(file, undefined, messageOf(error)),
      );
    clearTimeout(timer);
  }
  retire();
}

export function resumeMarking(): void {
  if (running.peek().length === 0) untaken = [...unfinished.peek()];
  const wanted = Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 1);
  while (running.peek().length < wanted && untaken.length > 0) {
    const worker = new TaskWorker(LABS);
    running.value = [...running.value, worker];
    void markAll(worker);
  }
}

/** What is marked stays, and the rest can be resumed. */
export function cancelMarking(): void {
  for (const worker of running.peek()) worker.stop();
  running.value = [];
}

export function clearMarks(): void {
  cancelMarking();
  marked.value = [];
  refused.value = [];
  unfinished.value = [];
}

export async function markReports(files: File[]): Promise<void> {
  if (files.length > MAX_REPORTS) throw new InputError(`Add at most ${MAX_REPORTS} reports at once.`);
  await restored;
  if (unfinished.peek().length === 0) finishedCount.value = 0;
  unfinished.value = [...unfinished.value, ...files];
  untaken.push(...files);
  showsLabs.value = true;
  showsMarking.value = true;
  resumeMarking();
}

/** For when a lab has been opened that some of them may have lacked. */
export function takeRefused(): File[] {
  const files = refused.peek().map(({ file }) => file);
  refused.value = [];
  return files;
}

/** Opens what a student handed in for a step, as a workspace of its own. */
export async function openWork({ file, student, labTitle, savedAt }: MarkedReport, index: number): Promise<void> {
  const linkHash = hashOf(
    new TextEncoder().encode(JSON.stringify([student, labTitle, savedAt, file.name, file.size, index])),
  );
  const unedited = liveEntries().find((entry) => entry.linkHash === linkHash);
  const content = unedited
    ? undefined
    : await runJob(LABS, `Reading ${file.name}`, (tasks) => tasks.workInReport(file, index));
  if (unedited) await openWorkspace(unedited);
  else if (content) createWorkspace(`${student}, step ${index + 1}`, content, { linkHash });
  else return;
  showsMarking.value = false;
  const back = () => {
    showsLabs.value = true;
    showsMarking.value = true;
  };
  say('This is a student’s work, in a workspace of its own.', {
    tone: 'lasting',
    action: { label: 'Back to the marks', run: back },
  });
}

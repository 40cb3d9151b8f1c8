import { computed, signal } from '@preact/signals';
import { InputError } from '../../../dsp/input-error.ts';
import { say } from '../../kit/messages.ts';
import { changeEntry, eraseWorkspace, liveEntries } from '../../runtime/storage/workspaces.ts';
import { runJob } from '../../runtime/worker/job.ts';
import { recordingsIn } from '../../runtime/workspace/recording.ts';
import { history, workspace } from '../../runtime/workspace/store.ts';
import { startLab } from '../actions.ts';
import { LABS } from '../index.ts';
import type { Lab, Step } from '../lab.ts';
import { withLab } from '../progress.ts';
import { changeProgress, progress } from '../progress-store.ts';
import { labs } from '../store.ts';
import { type Draft, draftOf, EMPTY_DRAFT, startFrom, TRIAL_STUDENT } from './draft.ts';

export const isWriting = signal(false);
/** It is kept with the progress, so a reload loses nothing. */
export const draft = computed(() => progress.value.draft ?? EMPTY_DRAFT);
/** The draft as the lab that its author is trying. */
export const trial = signal<Lab | undefined>(undefined);
export const openStep = signal(0);

export function changeDraft(changes: Partial<Draft>): void {
  changeProgress((old) => ({ ...old, draft: { ...(old.draft ?? EMPTY_DRAFT), ...changes } }));
}

export function changeStep(index: number, changes: Partial<Step>): void {
  const { steps } = draft.peek();
  changeDraft({ steps: steps.with(index, { ...steps[index], ...changes }) });
}

/** For a change that throws some of the author's work away. */
export function changeWithUndo(changes: Partial<Draft>, message: string): void {
  const before = draft.peek();
  changeDraft(changes);
  if (before.steps.length > 0)
    say(message, {
      tone: 'lasting',
      action: { label: 'Undo', run: () => changeDraft({ minutes: undefined, ...before }) },
    });
}

export function presentStart(): Step['workspace'] {
  const present = workspace.peek();
  if (recordingsIn(present[present.setup]).length > 0)
    throw new InputError('A lab cannot hold a recorded measurement. Make the step in a workspace without one.');
  return startFrom(present);
}

export function addStep(start: Step['workspace']): void {
  const { steps } = draft.peek();
  openStep.value = steps.length;
  changeDraft({ steps: [...steps, { title: '', text: '', workspace: start, checks: [] }] });
}

/** One edit of the workspace, which can be undone. */
export async function showStart(index: number): Promise<void> {
  const start = await runJob(LABS, 'Setting the step up', (tasks) =>
    tasks.draftStart(draft.peek(), index, workspace.peek()),
  );
  if (start) history.edit(() => start);
}

export function editCopy(lab: Lab): void {
  changeWithUndo(draftOf(lab), 'This takes the place of the lab that you were writing.');
  openStep.value = 0;
}

/** What is handed out joins the author's own labs, so that its reports can be marked. */
export async function publishDraft(handOut: (lab: Lab) => unknown): Promise<void> {
  const lab = await finishDraft();
  if (!lab) return;
  await handOut(lab);
  const isBuiltIn = labs.peek().some((one) => one.title === lab.title && !progress.peek().labs.includes(one));
  if (!isBuiltIn) changeProgress((old) => withLab(old, lab));
}

/** Undefined if it was cancelled. Throws an InputError that says what the draft lacks. */
async function finishDraft(): Promise<Lab | undefined> {
  const result = await runJob(LABS, 'Checking the lab', async (tasks) => {
    const lab = await tasks.finishedLab(draft.peek());
    return { lab, untouched: await tasks.stepsPassedUntouched(lab) };
  });
  if (result?.untouched.length)
    say(`Step ${result.untouched.join(', ')} passes untouched. Change its start, or tighten a check.`, {
      tone: 'lasting',
    });
  return result?.lab;
}

/** Does the lab as a student would, from the start each time. The trial before is erased. */
export async function tryDraft(): Promise<void> {
  const finished = await finishDraft();
  if (!finished) return;
  const lab = { ...finished, title: `Trial: ${finished.title}` };
  const isTrial = (title: string, student: string) => student === TRIAL_STUDENT && title.startsWith('Trial: ');
  for (const entry of liveEntries().filter(({ lab: done }) => done && isTrial(done.title, done.student))) {
    changeEntry(entry, { deletedAt: Date.now() });
    await eraseWorkspace(entry);
  }
  changeProgress((old) => ({
    ...old,
    records: old.records.filter(({ title, studentKey }) => !isTrial(title, studentKey)),
    left: old.left?.filter(({ place }) => !isTrial(place.title, place.studentKey)),
  }));
  trial.value = lab;
  await startLab(lab, TRIAL_STUDENT);
}

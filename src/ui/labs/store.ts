import { computed, signal } from '@preact/signals';
import { decodeUnicode } from '../../dsp/formats/text.ts';
import { readingFile } from '../kit/files.ts';
import { showsLabs } from '../runtime/preferences.ts';
import { runJob } from '../runtime/worker/job.ts';
import { LABS } from './index.ts';
import { fingerprintOf, type Lab, MAX_LAB_BYTES, numberedTitle } from './lab.ts';
import { withLab } from './progress.ts';
import { changeProgress, progress, restored } from './progress-store.ts';

const BUILT_IN = Object.values(import.meta.glob<Lab>('./library/*.json', { eager: true, import: 'default' }));

export const labs = computed(() => [...BUILT_IN, ...progress.value.labs]);

/** Progress is stored by title, so a lab that differs from another of the same title gets a number after it. */
export async function addLab(file: File): Promise<void> {
  const [read] = await Promise.all([
    readingFile(file, MAX_LAB_BYTES, (bytes) =>
      runJob(LABS, `Reading ${file.name}`, (tasks) => tasks.readLab(decodeUnicode(bytes))),
    ),
    restored,
  ]);
  if (!read) return;
  const namesake = (title: string) => labs.value.find((other) => other.title === title);
  let lab = read;
  for (
    let number = 2;
    namesake(lab.title) && fingerprintOf(namesake(lab.title) as Lab) !== fingerprintOf(lab);
    number++
  )
    lab = { ...read, title: numberedTitle(read.title, number) };
  if (!namesake(lab.title)) changeProgress((old) => withLab(old, lab));
  offered.value = lab.title;
  showsLabs.value = true;
}

/** The title of a lab that has just arrived, and waits at the top of the list. */
export const offered = signal<string | undefined>(undefined);

// Progress in the browser. A change is a function, applied to what is stored, so it keeps what other tabs have added.

import { signal } from '@preact/signals';
import type { Mistake } from '../../dsp/outcome.ts';
import { attempt } from '../../dsp/outcome.ts';
import { say } from '../kit/messages.ts';
import { openChannel } from '../runtime/storage/channel.ts';
import { sharing } from '../runtime/storage/merge.ts';
import { reportFailure, reportSuccess, storageProblem } from '../runtime/storage/status.ts';
import type { Table } from '../runtime/storage/transaction.ts';
import { transact } from '../runtime/storage/transaction.ts';
import type { Progress } from './progress.ts';
import { NO_PROGRESS, PROGRESS_VERSION, parseProgress } from './progress.ts';

const KEY = 'hearz.progress';
/** Used while the main key holds something that this version cannot read, so that it is not overwritten. */
const FALLBACK_KEY = `${KEY}.format-${PROGRESS_VERSION}`;
const OLDER_FALLBACK_KEY = `${KEY}.format-1`;

type Change = (progress: Progress) => Progress;

export const progress = signal(NO_PROGRESS);
/** Made in this tab, and not stored yet. */
let pending: Change[] = [];
let queue: Promise<void> = Promise.resolve();

const applied = (changes: Change[], start: Progress): Progress =>
  changes.reduce((result, change) => change(result), start);

async function read(table: Table): Promise<{ key: string; stored: Progress; mistake?: Mistake }> {
  const parsed = (data: unknown) => attempt(() => parseProgress(data ?? NO_PROGRESS));
  const { value, mistake } = parsed(await table.get(KEY));
  if (value) return { key: KEY, stored: value };
  const beside = (await table.get(FALLBACK_KEY)) ?? (await table.get(OLDER_FALLBACK_KEY));
  return { key: FALLBACK_KEY, stored: parsed(beside).value ?? NO_PROGRESS, mistake };
}

/** Stores the pending changes, and shows what is stored. After a failure they stay pending. */
async function exchange(): Promise<Mistake | undefined> {
  const changes = pending;
  const { next, mistake } = await transact(changes.length > 0 ? 'readwrite' : 'readonly', async (table) => {
    const { key, stored, mistake } = await read(table);
    const next = applied(changes, stored);
    if (changes.length > 0) table.put(key, { ...next, version: PROGRESS_VERSION });
    return { next, mistake };
  });
  pending = pending.slice(changes.length);
  progress.value = sharing(progress.peek(), applied(pending, next));
  reportSuccess('progress');
  if (changes.length > 0) announce(null);
  return mistake;
}

function sync(onMistake?: (mistake: Mistake) => void): Promise<void> {
  queue = queue.then(exchange).then(
    (mistake) => mistake && onMistake?.(mistake),
    (error) => reportFailure('progress', error),
  );
  return queue;
}

const announce = openChannel<null>('hearz.progress', () => void sync());

export const restored: Promise<void> = sync(({ message }) => say(message, { tone: 'error' }));

export function changeProgress(change: Change): void {
  pending = [...pending, change];
  progress.value = change(progress.peek());
  void sync();
}

addEventListener('beforeunload', (event) => {
  if (storageProblem.peek() && pending.length > 0) event.preventDefault();
});

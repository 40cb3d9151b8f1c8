import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { setWorkerFactory, TaskWorker } from '../../../src/ui/runtime/worker/client.ts';

/** What a caller hears of a worker whose script fails to load. */
function outcomeOfFailedLoad({ isStoppedFirst }) {
  const thread = Object.assign(new EventTarget(), { postMessage() {}, terminate() {} });
  setWorkerFactory(() => thread);
  const worker = new TaskWorker({ name: 'filter' });
  const outcome = worker.run(async () => 'ran').catch(({ message }) => message);
  if (isStoppedFirst) worker.stop();
  thread.onerror(new Event('error'));
  return Promise.race([outcome, setImmediate('nothing')]);
}

it('reports a worker that could not be loaded', async () => {
  expect(await outcomeOfFailedLoad({ isStoppedFirst: false })).toMatch(/could not be loaded/);
});

it('reports nothing of a worker that was stopped while it loaded', async () => {
  expect(await outcomeOfFailedLoad({ isStoppedFirst: true })).toBe('nothing');
});

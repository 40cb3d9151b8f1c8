import { type Remote, releaseProxy, wrap } from 'comlink';
import type { TaskName } from '../feature.ts';
import type { TaskHost } from './host.ts';

export type Task<Tasks, T> = (tasks: Remote<Tasks>) => Promise<T>;

let createWorker: () => Worker;

/** The frame calls this once. The worker's entry is the frame's, since it lists the features. */
export function setWorkerFactory(factory: () => Worker): void {
  createWorker = factory;
}

/** A worker that runs one set of tasks, and can be stopped in the middle of one. */
export class TaskWorker<Tasks> {
  /** Settles once the code of the tasks has loaded, and never if the worker is stopped first. */
  readonly ready: Promise<void>;
  isReady = false;
  private isStopped = false;
  private readonly worker = createWorker();
  private readonly host = wrap<TaskHost>(this.worker);

  constructor({ name }: TaskName<Tasks>) {
    this.ready = new Promise((resolve, reject) => {
      const fail = (cause: unknown) => {
        // Stopping a worker aborts the modules that it is still fetching.
        if (!this.isStopped) reject(new Error('A part of the page could not be loaded. Reload it.', { cause }));
      };
      this.worker.onerror = fail;
      this.host.load(name).then(() => {
        this.isReady = true;
        resolve();
      }, fail);
    });
  }

  /** Never settles if the worker is stopped first. */
  async run<T>(task: Task<Tasks, T>): Promise<T> {
    if (!this.isReady) await this.ready;
    return this.isStopped ? new Promise(() => {}) : task(this.host.tasks as Remote<Tasks>);
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    // Comlink keeps an unanswered call until the proxy is released, and with it the setup that made the call.
    this.host[releaseProxy]();
    this.worker.terminate();
  }
}

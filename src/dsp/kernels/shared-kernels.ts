import { Heap } from './heap.ts';
import { instantiate, type Kernels } from './kernels.ts';

export interface KernelsWithHeap {
  kernels: Kernels;
  heap: Heap;
}

/** A page may have only about 125 WebAssembly memories. With this many users each, they hold a few thousand filters. */
const USERS_PER_INSTANCE = 32;

export function ownKernels(module: WebAssembly.Module): KernelsWithHeap {
  const kernels = instantiate(module);
  return { kernels, heap: new Heap(kernels) };
}

/** Hands out places in a few instances. A memory cannot shrink, so an instance is dropped with its last user. */
export class SharedKernels {
  private readonly users = new Map<KernelsWithHeap, number>();

  join(module: WebAssembly.Module): KernelsWithHeap {
    const [instance, count] = [...this.users].find(([, own]) => own < USERS_PER_INSTANCE) ?? [ownKernels(module), 0];
    this.users.set(instance, count + 1);
    return instance;
  }

  leave(instance: KernelsWithHeap): void {
    const count = this.users.get(instance) ?? 0;
    if (count > 1) this.users.set(instance, count - 1);
    else this.users.delete(instance);
  }
}

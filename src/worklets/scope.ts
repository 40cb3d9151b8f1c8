interface WorkletScope {
  sampleRate: number;
  AudioWorkletProcessor: new () => { readonly port: MessagePort };
  registerProcessor(name: string, processor: new (options: never) => object): void;
}

/** The audio thread's globals. Their published types cannot share a program with those of the DOM. */
export const scope = globalThis as unknown as WorkletScope;

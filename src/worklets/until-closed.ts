export interface Closable {
  readonly state?: string;
  addEventListener?(type: 'statechange', listener: () => void): void;
}

const waiting = new WeakMap<Closable, Set<() => void>>();

function waitingOn(context: Closable): Set<() => void> {
  const known = waiting.get(context);
  if (known) return known;
  const calls = new Set<() => void>();
  waiting.set(context, calls);
  context.addEventListener?.('statechange', () => {
    if (context.state === 'closed') for (const giveUp of calls) giveUp();
  });
  return calls;
}

/** A worklet's answer, or undefined if its context closes first, since then none will come. */
export async function untilClosed<T>(context: Closable, ask: () => Promise<T>): Promise<T | undefined> {
  if (context.state === 'closed') return undefined;
  const calls = waitingOn(context);
  return new Promise((resolve, reject) => {
    const giveUp = () => resolve(undefined);
    calls.add(giveUp);
    ask()
      .then(resolve, reject)
      .finally(() => calls.delete(giveUp));
  });
}

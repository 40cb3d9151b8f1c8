// Comparing and merging plain data: objects, arrays and primitives.

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  isContainer(value) && !Array.isArray(value);

/** A missing key equals one that is undefined. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, k) => isEqual(item, b[k]));
  return isRecord(a) && isRecord(b) && Object.keys({ ...a, ...b }).every((key) => isEqual(a[key], b[key]));
}

/** `next`, reusing every object of `old` that is equal. The page recomputes whatever is a new object. */
export function sharing<T>(old: unknown, next: T): T {
  if (isEqual(old, next)) return old as T;
  // Any two Blobs look equal, so a recording that differs in its hash must keep its own.
  if (!isContainer(old) || !isContainer(next) || 'recording' in next) return next;
  if (Array.isArray(next)) return next.map((item, k) => sharing(old[k], item)) as T;
  return Object.fromEntries(Object.entries(next).map(([key, item]) => [key, sharing(old[key], item)])) as T;
}

export interface Merged {
  value: unknown;
  /** Whether both sides changed one setting or list differently. `value` then has `mine` there. */
  hasConflict: boolean;
}

/** A three-way merge: the changes from `base` to `mine`, applied to `theirs`. */
export function merge(base: unknown, mine: unknown, theirs: unknown): Merged {
  if (isEqual(base, mine)) return { value: theirs, hasConflict: false };
  if (isRecord(base) && isRecord(mine) && isRecord(theirs)) {
    const fields = Object.keys({ ...theirs, ...mine }).map((key) => ({
      key,
      ...merge(base[key], mine[key], theirs[key]),
    }));
    return {
      value: Object.fromEntries(
        fields.filter(({ value }) => value !== undefined).map(({ key, value }) => [key, value]),
      ),
      hasConflict: fields.some(({ hasConflict }) => hasConflict),
    };
  }
  return { value: mine, hasConflict: theirs !== undefined && !isEqual(base, theirs) && !isEqual(mine, theirs) };
}

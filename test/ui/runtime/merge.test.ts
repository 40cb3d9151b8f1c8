import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isEqual, merge, sharing } from '../../../src/ui/runtime/storage/merge.ts';
import { SEEDED } from '../../support/expectations.ts';

const PATHS = ['a', 'b', 'inner.a', 'inner.b', 'inner.deep.a'];
const BASE = { a: 0, b: [1, 2], inner: { a: 'x', b: null, deep: { a: 0 } } };
const edits = fc.dictionary(fc.constantFrom(...PATHS), fc.constantFrom(5, 'y', [3], [1, 2, 3]));

function edited(start, changes) {
  const result = structuredClone(start);
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    keys.slice(0, -1).reduce((part, key) => part[key], result)[keys.at(-1)] = value;
  }
  return result;
}

it('keeps the edits of both sides, and reports a conflict exactly where they differ on one setting', () => {
  const property = fc.property(edits, edits, (mine, theirs) => {
    const { value, hasConflict } = merge(BASE, edited(BASE, mine), edited(BASE, theirs));
    expect(value).toEqual(edited(BASE, { ...theirs, ...mine }));
    expect(hasConflict).toBe(
      PATHS.some((path) => path in mine && path in theirs && String(mine[path]) !== String(theirs[path])),
    );
  });
  fc.assert(property, SEEDED);
});

it('keeps a field that only the other side knows, and drops one that this side removed', () => {
  expect(merge({ a: 1, b: 1 }, { a: 2 }, { a: 1, b: 1, c: 3 })).toEqual({ value: { a: 2, c: 3 }, hasConflict: false });
});

it('reuses the objects that are equal', () => {
  const next = sharing(BASE, edited(BASE, { 'inner.a': 'z' }));
  expect([next.b === BASE.b, next.inner.deep === BASE.inner.deep, next.inner.a]).toEqual([true, true, 'z']);
  expect([isEqual([1], { 0: 1 }), isEqual({ a: undefined }, {}), isEqual(Number.NaN, Number.NaN)]).toEqual([
    false,
    true,
    true,
  ]);
});

it('keeps the samples of a recording that has taken another’s place', () => {
  const next = [{ recording: 'b', blob: new Blob(['b']) }];
  expect(sharing([{ recording: 'a', blob: new Blob(['a']) }], next)[0].blob).toBe(next[0].blob);
});

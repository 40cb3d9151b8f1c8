import { expect, it } from 'vitest';
import { WORKSPACE_FORMAT } from '../../../src/ui/app/features.ts';
import { readRoute } from '../../../src/ui/app/route.ts';
import { inputErrorOf } from '../../support/expectations.ts';

const read = (hash) => readRoute(hash, WORKSPACE_FORMAT);
const TEXT = 'a = 0.5  # 0 to 1\nH(z) = 2 z/(z + a) % 50 % & more ∠';

it.each(['#/room', '#/Room/', '#/room?'])('%s only names a setup', (hash) => {
  expect(read(hash)).toEqual({ setup: 'room' });
});

it.each([
  [encodeURIComponent(TEXT), TEXT],
  [new URLSearchParams({ text: TEXT }).toString().slice(5), TEXT],
  ['z/(z+0.5)', 'z/(z+0.5)'],
  ['1+z^-1', '1+z^-1'],
  ['1+z%5E-1', '1+z^-1'],
  ['1%2F(z+0.5)', '1/(z+0.5)'],
  ['a=0.5;z/(z%20+%20a) # 5% off', 'a=0.5;z/(z + a) # 5% off'],
])('reads the text %s', (encoded, text) => {
  const { content } = read(`#/filter?text=${encoded}&fs=8000&source=pink`);
  expect(content).toMatchObject({ setup: 'filter', filter: { text }, sampleRate: 8000, source: { kind: 'pink' } });
});

it.each([
  ['#/rooms', /setup must be one of filter, .*not “rooms”/],
  ['#/room?text=1', /Room takes no text/],
  ['#/filter?txt=1', /parameter must be one of text, fs, source/],
  ['#/filter?fs=44', /8000, 16000/],
  ['#/filter?text=%E2%88', /damaged at %E2%88/],
])('refuses %s', (hash, message) => expect(inputErrorOf(() => read(hash)).message).toMatch(message));

import { storeOf } from '../../runtime/workspace/store.ts';
import type { FilterExample } from './examples.ts';
import { FILTER } from './index.ts';

export const store = storeOf(FILTER);

export const setText = (text: string, kind?: string): void => store.change({ text }, kind);

export const load = ({ text, source, settings }: FilterExample): void =>
  store.open({ text, tool: undefined, wordLength: undefined, ...settings }, source);

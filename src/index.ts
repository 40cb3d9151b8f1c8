export { createFilter, type Filter } from './dsp/filter/create-filter.ts';
export { frequencyResponse, impulseResponse } from './dsp/filter/responses.ts';
export { InputError } from './dsp/input-error.ts';
export { parseSystem } from './dsp/notation/read-system.ts';
export { poles, type Root, zeros } from './dsp/system/roots.ts';
export { stability } from './dsp/system/stability.ts';
export type { System } from './dsp/system/system.ts';
export { createFilterNode, type FilterNode } from './worklets/system-node.ts';

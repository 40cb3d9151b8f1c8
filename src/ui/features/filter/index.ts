import { defineFeature } from '../../runtime/feature.ts';
import { FIRST_FILTER, filterSchema } from './schema.ts';

export const FILTER = defineFeature({
  name: 'filter',
  label: 'Filter',
  schema: filterSchema,
  defaults: FIRST_FILTER,
  view: () => import('./Setup.tsx'),
  tasks: () => import('./tasks.ts'),
  measures: () => import('./measures.ts'),
  withText: (text) => ({ text }),
  opens: { system: async (text) => (await import('./imports.ts')).importSystem(text) },
});

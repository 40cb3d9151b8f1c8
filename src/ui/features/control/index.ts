import { defineFeature } from '../../runtime/feature.ts';
import { controlSchema, FIRST_CONTROL } from './schema.ts';

export const CONTROL = defineFeature({
  name: 'control',
  label: 'Control',
  schema: controlSchema,
  defaults: FIRST_CONTROL,
  view: () => import('./Setup.tsx'),
  tasks: () => import('./tasks.ts'),
  measures: () => import('./measures.ts'),
  withText: (text) => ({ plant: text, gain: 1 }),
});

import { defineFeature } from '../../runtime/feature.ts';
import { FIRST_TRANSFORM, transformSchema } from './schema.ts';

export const TRANSFORM = defineFeature({
  name: 'transform',
  label: 'Transform',
  schema: transformSchema,
  defaults: FIRST_TRANSFORM,
  view: () => import('./Setup.tsx'),
  tasks: () => import('./tasks.ts'),
  measures: () => import('./measures.ts'),
  withText: (text) => ({ text, letters: undefined }),
});

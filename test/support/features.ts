import { readFileSync } from 'node:fs';
import { vi } from 'vitest';
import { WORKSPACE_FORMAT } from '../../src/ui/app/features.ts';
import { labTasks } from '../../src/ui/labs/tasks.ts';

export const FIRST_WORKSPACE = WORKSPACE_FORMAT.first;
export const parseWorkspace = (json, origin) => WORKSPACE_FORMAT.parse(json, origin).workspace;
export const loadLabTasks = () => labTasks(WORKSPACE_FORMAT);

// The page fetches its voices, and Node has no server for them.
vi.stubGlobal('fetch', async (path) => new Response(readFileSync(`.${path}`)));

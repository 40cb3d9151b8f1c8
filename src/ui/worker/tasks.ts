import { expose } from 'comlink';
import { pingOf } from '../../dsp/monitor/ping.ts';
import { filterReport } from './filter-report.ts';
import { attempt } from './outcome.ts';
import { renderFile } from './render-file.ts';

const tasks = {
  ready: () => true,
  filterReport: (...args: Parameters<typeof filterReport>) => attempt(() => filterReport(...args)),
  pingOf,
  renderFile,
};

export type Tasks = typeof tasks;
expose(tasks);

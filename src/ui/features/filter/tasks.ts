import { lazyTask, withOutcome } from '../../runtime/worker/task.ts';
import { filterReport as report } from '../../widgets/system/filter-report.ts';

export { renderFile } from '../../../dsp/formats/render-file.ts';
export { pingOf } from '../../../dsp/monitor/ping.ts';

export const filterReport = withOutcome(report);
export const exportText = lazyTask(async () => (await import('../../widgets/system/export.ts')).exportText);
export const comparedReport = withOutcome(lazyTask(async () => (await import('./comparison.ts')).comparedReport));
export const codeOf = lazyTask(async () => (await import('./comparison.ts')).codeOf);
